"""Makes each expression twice: as text for csvjet, and as a Python function of a row that follows the manual."""
import csv
import hashlib
import io
import random
import re
import subprocess
from datetime import date, timedelta
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal, setcontext

TABLES, EXPRESSIONS = 24, 120
setcontext(Context(prec=5000, rounding=ROUND_HALF_UP))


def quotient(a, b):
    if b == 0:
        return None
    exact = a / b
    places = max(14 - exact.adjusted(), 0)
    return Decimal(format(exact.quantize(Decimal(1).scaleb(-places)).normalize(), 'f'))


def rounded(x, places, rounding=ROUND_HALF_UP):
    return Decimal(format(x.quantize(Decimal(1).scaleb(-places), rounding), 'f'))


def lpad(text, length, fill):
    return text[:length] if len(text) >= length else (fill * length)[: length - len(text)] + text


def split_part(text, separator, number):
    parts = text.split(separator)
    return parts[number - (number > 0)] if -len(parts) <= number <= len(parts) else ''


def call(template, function, *parts, takes_null=False):
    def evaluate(row):
        values = [part(row) for _, part in parts]
        return None if not takes_null and any(value is None for value in values) else function(*values)

    return template.format(*(text for text, _ in parts)), evaluate


def fixed(value):
    return (f"'{value}'" if isinstance(value, str) else str(value)), lambda _: value


def column(name, read):
    return name, lambda row: read(row[name]) if row[name] or read is str else None


def numeral():
    size = random.choice([1, 1, 2, 4, 9, 17, 19, 25])
    units = random.choice([random.randrange(10**size), 2**63 + random.randint(-2, 1), 10**size - 1])
    return format(Decimal(units * random.choice([1, 1, -1])).scaleb(-random.choice([0, 0, 1, 2, 6])), 'f')


def number(depth):
    if depth == 0:
        return random.choice([column('x', Decimal), column('y', Decimal), fixed(Decimal(numeral()))])
    a, b, places = number(depth - 1), number(random.randrange(depth)), random.randint(-2, 6)
    if random.random() < 0.12:
        return random.choice([
            call('length({})', lambda s: Decimal(len(s)), text(depth - 1)),
            call('year({})', lambda d: Decimal(d.year), day(depth - 1)),
            call("date_diff('day', {}, {})", lambda d, e: Decimal((e - d).days), day(depth - 1), day(0)),
            call("date_diff('month', {}, {})", lambda d, e: Decimal(12 * (e.year - d.year) + e.month - d.month), day(0), day(0)),
            call('coalesce({}, {})', lambda x, y: y if x is None else x, a, b, takes_null=True),
            call('least({}, {})', lambda *xs: min((x for x in xs if x is not None), default=None), a, b, takes_null=True),
            call('case when {} then {} else {} end', lambda t, x, y: x if t else y, test(depth - 1), a, b, takes_null=True),
        ])
    return random.choice([
        call('({} + {})', lambda x, y: x + y, a, b),
        call('({} - {})', lambda x, y: x - y, a, b),
        call('({} * {})', lambda x, y: x * y, a, b),
        call('({} / {})', quotient, a, b),
        call('({} % {})', lambda x, y: x % y if y else None, a, b),
        call('({0} - {1} * {0})', lambda x, y: x - y * x, a, b),
        call('-({})', lambda x: -x, a),
        call('abs({})', abs, a),
        call('round({}, {})', rounded, a, fixed(places)),
        call('floor({})', lambda x: rounded(x, 0, ROUND_FLOOR), a),
        call('ceil({})', lambda x: rounded(x, 0, ROUND_CEILING), a),
    ])


def letters(most):
    return ''.join(random.choices('abAB é😀-1', k=random.randint(0, most)))


def text(depth):
    if depth == 0:
        return random.choice([column('s', str), column('s', str), fixed(letters(3))])
    s, piece = text(depth - 1), fixed(letters(1) + random.choice('ab-'))
    pattern = random.choice(['a+', '[ab](-|é)?', r'(\w)\s*', '(b|B).*?a', '^.', '(1|-)$'])
    group = int('(' in pattern)
    return random.choice([
        call('({} || {})', lambda a, b: a + b, s, text(depth - 1)),
        call('lower({})', str.lower, s),
        call('upper({})', str.upper, s),
        call('trim({})', lambda a: a.strip(' '), s),
        call('substr({}, {}, {})', lambda a, i, n: a[max(i - 1, 0) : max(i - 1 + n, 0)], s, fixed(random.randint(-1, 4)), fixed(random.randint(0, 4))),
        call('lpad({}, {}, {})', lpad, s, fixed(random.randint(0, 9)), piece),
        call('replace({}, {}, {})', str.replace, s, piece, text(0)),
        call('split_part({}, {}, {})', split_part, s, piece, fixed(random.choice([-2, -1, 1, 2]))),
        call('regexp_replace({}, {}, {})', lambda a, p, r: re.sub(p, r, a), s, fixed(pattern), fixed('<\\1>' if group else '_')),
        call('regexp_extract({}, {}, {})', lambda a, p, g: (re.search(p, a) or ['', ''])[g] or '', s, fixed(pattern), fixed(group)),
        call('sha256({})', lambda a: hashlib.sha256(a.encode()).hexdigest(), s),
        call("('' || strftime({}, {}))", lambda d, p: d.strftime(p) if d else '', day(depth - 1), fixed('%a %d %B %Y %j %U %W %G-%V-%u'), takes_null=True),
    ])


def day(depth):
    if depth == 0:
        return random.choice([column('d', date.fromisoformat), column('e', lambda cell: date(*map(int, cell.split('.')[::-1])))])
    d = day(depth - 1)
    return random.choice([
        call('({} + {})', lambda d, n: d + timedelta(n), d, fixed(random.randint(-800, 800))),
        call("date_trunc('month', {})", lambda d: d.replace(day=1), d),
        call("date_trunc('week', {})", lambda d: d - timedelta(d.weekday()), d),
    ])


def test(depth):
    symbol, compare = random.choice([('<', lambda a, b: a < b), ('>=', lambda a, b: a >= b), ('=', lambda a, b: a == b)])
    side = random.choice([number, number, day])
    return call(f'({{}} + 0 {symbol} {{}})', compare, side(depth), side(depth))


def spelt(value):
    if isinstance(value, Decimal):
        return format(abs(value) if value == 0 else value, 'f')
    return '' if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def table(rows):
    maybe = lambda cell: cell if random.random() < 0.9 else ''
    some_day = lambda: date(2031, 1, 1) + timedelta(random.randint(-1500, 1500))
    made = [{'x': maybe(numeral()), 'y': maybe(numeral()), 's': letters(8), 'd': maybe(str(some_day())), 'e': maybe(some_day().strftime('%d.%m.%Y'))} for _ in range(rows)]
    return [{'x': '1.5', 'y': '0', 's': 'a b', 'd': '2031-01-25', 'e': '25.01.2031'}, *made]


filled = 0
for seed in range(TABLES):
    random.seed(seed)
    # The small tables go through plain code, and the large ones through the kernel.
    rows = table(400 if seed % 2 else 30)
    expressions = [random.choice([number, number, number, text, day, test])(random.randint(1, 4)) for _ in range(EXPRESSIONS)]
    words = [word for index, (source, _) in enumerate(expressions) for word in ['--set', f'r{index} = {source}']]
    content = io.StringIO()
    writer = csv.DictWriter(content, rows[0].keys())
    writer.writeheader()
    writer.writerows(rows)
    command = ['node', 'bin/csvjet.js', 'convert', '--strict', '--quiet', *words]
    done = subprocess.run(command, input=content.getvalue(), stdout=subprocess.PIPE, encoding='utf-8', check=True)
    for row, found in zip(rows, csv.DictReader(io.StringIO(done.stdout)), strict=True):
        assert all(found[name] == cell for name, cell in row.items()), f'seed {seed}: {row} has changed'
        for index, (source, evaluate) in enumerate(expressions):
            expected = spelt(evaluate(row))
            assert found[f'r{index}'] == expected, f'seed {seed}: {source} of {row} is {found[f"r{index}"]!r}, not {expected!r}'
            filled += expected != ''
assert filled > TABLES * EXPRESSIONS * 100, 'most results are not empty'
print(f'{TABLES * EXPRESSIONS} expressions give what Python gives, in {filled} cells that are not empty')
