"""Compares csvjet with the CSV files beside the saved pages, with html5lib's tree, and with cmark-gfm."""
import csv
import io
import pathlib
import random
import subprocess
import sys

import html5lib

PAGES = pathlib.Path(sys.argv[1])


def run(command, text=''):
    return subprocess.run(command, input=text.encode(), stdout=subprocess.PIPE, check=True).stdout.decode()


def csvjet(*args, text=''):
    return run(['node', 'bin/csvjet.js', 'convert', '-q', *map(str, args)], text)


def rows_of(text):
    return list(csv.reader(io.StringIO(text, newline='')))


def require_same(what, got, wanted):
    if got != wanted:
        first = next((pair for pair in zip(got, wanted) if pair[0] != pair[1]), (len(got), len(wanted)))
        sys.exit(f'{what}: got {first[0]!r}, expected {first[1]!r}')


def tables_of(page):
    """Each table's rows of cell elements."""
    tree = html5lib.parse(page, namespaceHTMLElements=False)
    return [[[cell for cell in row if cell.tag in ('td', 'th')] for row in table.findall('./*/tr')]
            for table in tree.iter('table')]


def value(text):
    try:
        return float(text)
    except ValueError:
        return text


def check_expected_files():
    paths = sorted(PAGES.glob('*/*/output.csv'))
    assert paths
    for path in paths:
        got, wanted = rows_of(csvjet(path.with_name('input.html'))), rows_of(path.read_text())
        wanted = [row + [''] * (len(wanted[0]) - len(row)) for row in wanted]
        require_same(path, *([[value(text) for text in row] for row in rows] for rows in (got, wanted)))
    print(f'{len(paths)} pages give the values of their CSV files')


def check_against_tree():
    """Hidden rows are kept, and spans are filled in a plain grid. White space is left out, since where it falls depends on the elements."""
    count = 0
    for path in [PAGES / 'tabletojson/tables.html', PAGES / 'wiki-table-scrape/wholepage/volcanoes.html']:
        for position, rows in enumerate(tables_of(path.read_text()), 1):
            grid = {}
            for y, row in enumerate(rows):
                x = 0
                for cell in row:
                    while (y, x) in grid:
                        x += 1
                    for down in range(int(cell.get('rowspan') or 1)):
                        for across in range(int(cell.get('colspan') or 1)):
                            grid[y + down, x + across] = ''.join(''.join(cell.itertext()).split())
            width = max((x + 1 for _, x in grid), default=0)
            wanted = [[grid.get((y, x), '') for x in range(width)] for y in range(len(rows)) if (y, 0) in grid]
            got = rows_of(csvjet(path, '--table', position, '--no-header', '--strict'))
            require_same(f'{path}, table {position}', [[''.join(text.split()) for text in row] for row in got], wanted)
            count += 1
    print(f"{count} tables agree with html5lib's tree")


def check_rendering():
    pieces = [*' \t\n|\\`*_~$[]()<>&#;:!-"aé1', '<br>', '<b>', '&amp;', 'www.a.org', 'http://a.org/', '[a](b)', '**']
    generator = random.Random(4180)
    rows = [[''.join(generator.choices(pieces, k=generator.randrange(8))) for _ in range(3)] for _ in range(5000)]
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows(rows)
    markdown = csvjet('--strict', '--to', 'markdown', text=text.getvalue())
    extensions = [word for name in ('table', 'strikethrough', 'autolink', 'footnotes') for word in ('-e', name)]
    pages = {'Markdown': run(['cmark-gfm', '--unsafe', *extensions], markdown),
             'HTML': csvjet('--strict', '--to', 'html', text=text.getvalue())}

    def shown(cell):
        return (cell.text or '') + ''.join(('\n' if part.tag == 'br' else f'\0{part.tag}') + (part.tail or '') for part in cell)

    for name, page in pages.items():
        require_same(f'{name} output', [[shown(cell) for cell in row] for row in tables_of(page)[0]], rows)
    print(f'{len(rows)} rows of awkward text are shown as they are, from Markdown and from HTML')


check_expected_files()
check_against_tree()
check_rendering()
