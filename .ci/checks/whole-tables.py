"""Runs the command on seeded, awkward tables, and works out each result again from the manual's rules.

The arguments, if any, are the seeds to use. Seed 0 makes a table that is large enough for threads.
"""
import csv
import io
import os
import random
import re
import shlex
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from datetime import date, datetime, timedelta, timezone
from decimal import ROUND_HALF_UP, Context, Decimal, setcontext
from itertools import zip_longest
from pathlib import Path

setcontext(Context(prec=200, rounding=ROUND_HALF_UP))
BIN = Path('bin/csvjet.js').resolve()

WORDS = ['a', 'A', 'a ', ' a', 'ab', 'b', '007', '7', 'é', 'e\u0301', 'ß', 'SS', '\uff5e', '😀', 'x,y', 'x;y', 'say "hi"',
         'two\nlines', 'two\r\nlines', 'a\x01', 'null', 'w' * 300, 'w' * 300 + 'x']

# Each thread tells when it starts, and when it opens a temporary file.
SPY = """const fs = require('node:fs');
if (!require('node:worker_threads').isMainThread) fs.writeSync(2, 'spy: threads\\n');
const { openSync } = fs;
fs.openSync = (path, ...rest) => {
  if (String(path).startsWith(process.env.TMPDIR)) fs.writeSync(2, 'spy: spilt\\n');
  return openSync(path, ...rest);
};"""


def numeral():
    size = random.choice([1, 1, 1, 2, 2, 4, 9, 15, 17, 25])
    units = random.choice([random.randrange(10**size)] * 8 + [2**53 + random.randint(-1, 1), 2**63 - 1])
    return format(Decimal(units * random.choice([1, 1, -1])).scaleb(-random.choice([0, 0, 1, 2, 2, 7])), 'f')


def moment():
    zone = timezone(timedelta(minutes=random.choice([0, 120, 330, -480])))
    instant = datetime(2031, 3, 25, tzinfo=timezone.utc) + timedelta(minutes=30 * random.randint(-99, 99))
    return instant.astimezone(zone).isoformat().replace('+00:00', 'Z')


def key(count):
    return random.choice(WORDS) + (str(random.randrange(count)) if count > 1 else '')


def maybe(cell):
    return cell if random.random() < 0.9 else ''


def make_rows(count, keys, mark, note):
    def row(number):
        return {
            'id': str(number),
            'k': maybe(key(keys)),
            'g': random.choice(['north', 'North', 'é, "x"', '007', '7']),
            'n': maybe(numeral().replace('.', mark)),
            'spoilt': 'n/a' if number % 97 == 96 else maybe(str(random.randint(-20, 20))),
            'day': maybe((date(2031, 1, 1) + timedelta(random.randint(-40, 400))).strftime('%d.%m.%Y')),
            'at': maybe(moment()),
            'ok': maybe(random.choice(['true', 'false', 'TRUE', 'False'])),
            'code': maybe(f'{random.choice("sSt")}{random.randint(1, 120)}{random.choice(["", "b", "-10", "-9"])}'),
            'note': note,
        }

    # The first row settles the decimal mark and the order of day and month.
    first = {**row(0), 'k': 'ab', 'n': f'1{mark}25', 'day': '25.01.2031', 'spoilt': '3', 'ok': 'true', 'at': moment()}
    return [first, *(row(number) for number in random.sample(range(1, count), count - 1))]


def number(cell):
    return Decimal(cell.replace(',', '.'))


def day(cell):
    return date.fromisoformat('-'.join(reversed(cell.split('.'))))


def natural(cell):
    return [('0', int(part)) if part.isdigit() else (part, 0) for part in re.findall(r'\d+|\D', cell)]


VALUES = {'id': number, 'n': number, 'spoilt': number, 'day': day, 'at': datetime.fromisoformat, 'ok': str.lower}
COLLATIONS = {'k nocase': str.casefold, 'code natural': natural, 'code natural nocase': lambda cell: natural(cell.lower())}


def value_of(name, cell):
    return VALUES.get(name, str)(cell)


def sort_case(rows):
    keys = [(item, random.random() < 0.5) for item in random.sample([*VALUES, 'k', 'g', *COLLATIONS], random.randint(1, 3))]
    for item, is_descending in reversed(keys):
        name = item.split()[0]
        read = COLLATIONS.get(item) or VALUES.get(name, str)
        fitting = [row for row in rows if row[name] not in ('', 'n/a')]
        fitting.sort(key=lambda row: read(row[name]), reverse=is_descending)
        rows = fitting + [row for last in ('n/a', '') for row in rows if row[name] == last]
    limit = random.choice([None, None, 7, 300])
    words = ['sort', ', '.join(item + ' desc' * is_descending for item, is_descending in keys), 'main.csv']
    return words + (['--limit', str(limit)] if limit else []), list(rows[0]), [list(row.values()) for row in rows[:limit]]


def quotient(exact):
    places = max(14 - exact.adjusted(), 0)
    return exact.quantize(Decimal(1).scaleb(-places)).normalize()


def quantile(values, fraction):
    values, place = sorted(values), Decimal(fraction) * (len(values) - 1)
    below, above = values[int(place)], values[min(int(place) + 1, len(values) - 1)]
    return (below + (above - below) * (place % 1)).normalize()


def stddev(values):
    count = len(values)
    spread = count * sum(value * value for value in values) - sum(values) ** 2
    return quotient((spread / (count * (count - 1))).sqrt()) if count > 1 else ''


def aggregates():
    """Each aggregate's text, and a function of a group's rows."""
    def of_cells(name, function, otherwise=''):
        return lambda rows: function(cells) if (cells := [row[name] for row in rows if row[name]]) else otherwise

    def of_numbers(function):
        return of_cells('n', lambda cells: function([number(cell) for cell in cells]))

    def extreme(choose, name):
        return of_cells(name, lambda cells: choose(cells, key=lambda cell: value_of(name, cell)))

    fraction = random.choice(['0', '0.25', '0.9', '0.999', '1'])
    low, high = random.choices(['n', 'day', 'at', 'k', 'ok'], k=2)
    return {
        'count(*)': len,
        'count(n)': of_cells('n', len, 0),
        'count(distinct k)': of_cells('k', lambda cells: len(set(cells)), 0),
        'sum(n)': of_numbers(sum),
        'sum(n * id)': lambda rows: of_numbers(sum)([{'n': row['n'] and str(number(row['n']) * int(row['id']))} for row in rows]),
        'avg(n)': of_numbers(lambda values: quotient(sum(values) / len(values))),
        f'min({low})': extreme(min, low),
        f'max({high})': extreme(max, high),
        'median(n)': of_numbers(lambda values: quantile(values, '0.5')),
        f'quantile(n, {fraction})': of_numbers(lambda values: quantile(values, fraction)),
        'stddev(n)': of_numbers(stddev),
        'first(k)': of_cells('k', lambda cells: cells[0]),
        'last(n)': of_cells('n', lambda cells: cells[-1]),
        "string_agg(ok, '|')": of_cells('ok', '|'.join),
    }


def spelt(value, mark):
    return format(value or abs(value), 'f').replace('.', mark) if isinstance(value, Decimal) else str(value)


def grouped(rows, names):
    groups = defaultdict(list)
    for row in rows:
        groups[tuple(row[name] for name in names)].append(row)
    return groups


def group_case(rows, mark, names, count):
    """Some aggregates keep a run from taking its quickest way, so a case has either all of them or a few."""
    chosen = dict(random.sample(list(aggregates().items()), count))
    labels = [f'a{index}' for index in range(count)]
    calls = ', '.join(f'{call} as {label}' for call, label in zip(chosen, labels))
    result = [[*cells, *(spelt(work(group), mark) for work in chosen.values())] for cells, group in grouped(rows, names).items()]
    command = ['group', ','.join(names)] if names else ['convert']
    return [*command, 'main.csv', '--agg', calls], names + labels, result


def pivot_case(rows, mark):
    names = random.choice([['k'], ['ok', 'k'], ['day']])
    call, work = random.choice(list(aggregates().items()))
    labels = list(grouped(rows, ['g']))
    result = []
    for cells, group in grouped(rows, names).items():
        parts = grouped(group, ['g'])
        result.append([*cells, *(spelt(work(parts[label]), mark) if label in parts else '' for label in labels)])
    return ['group', ','.join(names), 'main.csv', '--pivot', 'g', '--agg', call], names + [label for label, in labels], result


def join_case(rows, others, kind):
    pairs = random.choice([{'k': 'key'}, {'k': 'key', 'g': 'g'}])
    added = [] if kind in ('semi', 'anti') else [name for name in others[0] if name not in pairs.values()]
    by_key = {cells: group for cells, group in grouped(others, pairs.values()).items() if all(cells)}
    result, matched = [], set()
    for row in rows:
        matches = by_key.get(tuple(row[name] for name in pairs), [])
        matched.update(map(id, matches))
        if added:
            result += [[*row.values(), *(other[name] for name in added)] for other in matches]
        if kind in (('semi',) if matches else ('left', 'full', 'anti')):
            result.append([*row.values(), *[''] * len(added)])
    for other in others if kind == 'full' else []:
        if id(other) not in matched:
            result.append([other[pairs[name]] if name in pairs else '' for name in rows[0]] + [other[name] for name in added])
    on = ', '.join(f'{left}={right}' for left, right in pairs.items())
    header = [*rows[0], *(f'{name}_2' if name in rows[0] else name for name in added)]
    return ['join', 'main.csv', 'other.csv', '--on', on, '--join-type', kind], header, result


def revised(rows, mark):
    """A later edition in another order, with ISO dates, longer numerals, and some rows added, changed and removed."""
    def revise(row):
        row = {**row, 'day': row['day'] and str(day(row['day']))}
        if mark in row['n'] and random.random() < 0.3:
            row['n'] += '00'
        if random.random() < 0.1:
            row.update(random.choice([{'k': key(1)}, {'n': numeral().replace('.', mark)}, {'day': ''}, {'g': '007'}]))
        return row

    kept = [row for row in rows[1:] if random.random() < 0.9] + [{**row, 'id': f'-{row["id"]}'} for row in rows[1::9]]
    return [revise(row) for row in rows[:1] + random.sample(kept, len(kept))]


def diff_case(old, new, is_keyed):
    names = ['id', 'k', 'g', 'n', 'day'] if is_keyed else random.choice([['k', 'g'], ['g', 'n', 'day']])
    values = lambda row: tuple(row[name] and value_of(name, row[name]) for name in names)
    line = lambda change, row: [change, *(row[name] for name in names)]
    identity = (lambda row: row['id']) if is_keyed else values
    waiting = defaultdict(list)
    for row in reversed(old):
        waiting[identity(row)].append(row)
    result = []
    for row in new:
        if not waiting[identity(row)]:
            result.append(line('added', row))
        elif values(before := waiting[identity(row)].pop()) != values(row):
            result += [line('before', before), line('after', row)]
    left = {id(row) for rows in waiting.values() for row in rows}
    result += [line('removed', row) for row in old if id(row) in left]
    return ['diff', 'main.csv', 'new.csv', '-c', ','.join(names), *['--key', 'id'] * is_keyed], ['change', *names], result


def save(path, rows, delimiter):
    with open(path, 'w', newline='', encoding='utf-8') as file:
        writer = csv.DictWriter(file, rows[0].keys(), delimiter=delimiter)
        writer.writeheader()
        writer.writerows(rows)


def cases(seed, folder):
    """Saves a seed's tables, and yields each command with the header and the rows that it must give."""
    mark, delimiter = random.choice([('.', ','), ('.', '\t'), (',', ';')])
    count, keys = (random.choice([12, 150, 900, 2500]), random.choice([1, 1, 30])) if seed else (24_000, 400)
    note = 'a note' if seed else f'a line\n1{delimiter}"not a row"{delimiter}' + 'long ' * 360
    rows = make_rows(count, keys, mark, note)
    others = [{'key': row['k'], 'g': row['g'], 'label': row['code'], 'n': row['n']} for row in make_rows(25 * keys, keys, '.', '')]
    new = revised([{**row, 'note': 'short'} for row in rows], mark)
    save(folder / 'main.csv', rows, delimiter)
    save(folder / 'other.csv', others, ',')
    save(folder / 'new.csv', new, delimiter)
    every = len(aggregates())
    yield sort_case(rows)
    yield sort_case(rows)
    yield group_case(rows, mark, random.choice([['k'], ['g', 'k'], ['n']]), every)
    yield group_case(rows, mark, random.choice([['k'], ['id'], ['ok', 'day']]), 2)
    yield group_case(rows, mark, [], every)
    yield pivot_case(rows, mark)
    for kind in 'left', 'inner', 'full', 'semi', 'anti':
        yield join_case(rows, others, kind)
    yield diff_case(rows, new, True)
    yield diff_case(rows, new, False)


def fault_of(done, words, wanted):
    if done.returncode != (words[0] == 'diff' and len(wanted) > 1):
        return f'exit status {done.returncode}: {done.stderr.decode()[-600:]}'
    found = csv.reader(io.StringIO(done.stdout.decode(), newline=''))
    for at, (row, expected) in enumerate(zip_longest(found, wanted)):
        if row != expected:
            cells = [pair for pair in zip_longest(wanted[0], row or [], expected or []) if pair[1] != pair[2]]
            return f'row {at} has (column, found, wanted) {str(cells)[:600]}'


def main(folder, seeds):
    csv.field_size_limit(1 << 26)
    (folder / 'spy.cjs').write_text(SPY)
    (scratch := folder / 'scratch').mkdir()
    env = {**os.environ, 'TMPDIR': str(scratch), 'NODE_OPTIONS': '--require ./spy.cjs'}
    ways, faults = Counter(), []
    for seed in seeds:
        random.seed(seed)
        for words, header, rows in cases(seed, folder):
            for memory in '1G', random.choice(['1K', '8K', '40K']) if seed else '256K':
                line = [*words, '-D', ',', '--threads', '2', '--memory', memory]
                done = subprocess.run(['node', BIN, *line], cwd=folder, env=env, capture_output=True)
                if fault := fault_of(done, words, [header, *rows]) or os.listdir(scratch):
                    faults.append(f'seed {seed}: csvjet {shlex.join(line)}\n    {fault}')
                ways[words[0], b'spy: spilt' in done.stderr, b'spy: threads' in done.stderr] += 1
    if faults:
        sys.exit('\n'.join(faults))
    return ways


with tempfile.TemporaryDirectory() as temporary:
    given = [int(word) for word in sys.argv[1:]]
    ways = main(Path(temporary), given or range(11))
for command in [] if given else ['sort', 'group', 'join', 'diff']:
    assert ways[command, False, False] and ways[command, True, False], f'{command} did not run both in memory and through files'
    assert command == 'diff' or ways[command, False, True], f'{command} never ran on threads'
    assert command not in ('sort', 'group') or ways[command, True, True], f'{command} never spilt on threads'
spilt, threaded = (sum(count for way, count in ways.items() if way[at]) for at in (1, 2))
print(f'{ways.total()} runs give what Python gives; {spilt} used temporary files, and {threaded} used threads')
