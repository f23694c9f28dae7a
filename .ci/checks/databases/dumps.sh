# Values go through PostgreSQL's COPY and MySQL's OUTFILE and LOAD DATA unchanged, and psql's tables are read.
sql() { psql -X -q -v ON_ERROR_STOP=1 "$@"; }

node --input-type=module >want.jsonl <<'JS'
const pieces = ['', 'a', 'é😀', ' ', '\t', '\n', '\r', '\\', 'N', '\\N', '\\.', '"', ',', '\b\f\v\x1a', 'NULL', '7'];
const values = [null, ...pieces.flatMap((first) => pieces.map((second) => first + second))];
for (const [id, a] of values.entries()) console.log(JSON.stringify({ id, a, b: values.at(-id - 1) }));
JS
# Compares the table t with want.jsonl, by way of the server's own JSON.
check_table() {
  sql -At -c 'select row_to_json(t) from t order by id' | cmp - want.jsonl
}
sql -c 'create table t (id int, a text, b text)'

csvjet write want.jsonl --to pgcopy | sql -c 'copy t from stdin (header match)'
check_table
sql -c 'copy t to stdout (header)' | csvjet read --from pgcopy | cmp - want.jsonl
echo "$(wc -l <want.jsonl) rows go through COPY's text format, both ways"

for null in '' NULL; do
  sql -c 'truncate t'
  csvjet write want.jsonl --out-null "$null" | sql -c "copy t from stdin (format csv, header match, null '$null')"
  check_table
  # With a word for null, the server leaves empty text unquoted unless told otherwise, and --bare-null takes that for null.
  sql -c "copy t to stdout (format csv, header, null '$null'${null:+, force_quote (a, b)})" |
    csvjet read -q --bare-null ${null:+--null "$null"} | cmp - want.jsonl
done
echo "and through its CSV format, with two spellings of null"

query="select * from (values (1, 'a | b', 'C++'), (22, e'two\nlines', '山田'), (3, '', e'x\n\ny')) as v (id, \"a b\", c)"
sql --csv -c "$query" | csvjet read >want.jsonl
for style in ascii unicode; do
  for border in 1 2; do sql -P linestyle=$style -P border=$border -c "$query" | csvjet read | cmp - want.jsonl; done
done
echo "psql's tables give the values of its CSV"

sql -c 'create table blanks (id int, qty int, price numeric, day date, ok boolean, zip int, nothing int, note text)'
printf '%s\n' id,qty,price,day,ok,zip,nothing,note 1,,,,,,, 2,5,1.50,2031-02-01,true,00420,,x >blanks.csv
csvjet convert blanks.csv --to pgcopy | sql -c 'copy blanks from stdin (header match)'
sql -At -P null=- -c 'table blanks' | cmp - <(printf '%s\n' '1|-|-|-|-|-|-|' '2|5|1.50|2031-02-01|t|420|-|x')
sql -c 'create table marks (s text)'
printf '%s\n' '{"s":"a"}' '{"s":"\\."}' '{"s":"b"}' | csvjet write | sql -c 'copy marks from stdin csv header'
sql -At -c 'table marks' | cmp - <(printf '%s\n' a '\.' b)
echo "blank numbers load, and a lone \\. ends nothing"

node --input-type=module >want.jsonl <<'JS'
const pieces = ['one\r', '', 'é😀', '\t', '\n', '\r', '\\', '\\N', '\\.', '\0', '12', '0', '\x1a', 'NULL', 'x41'];
const values = [...pieces.flatMap((first) => pieces.map((second) => second + first)), null];
for (const [id, v] of values.entries()) console.log(JSON.stringify({ id, v }));
JS
csvjet write want.jsonl --to pgcopy --omit-header -o "$work/files/in.tsv"
mysql -e "set sql_mode = ''; create table dump (id int, v text) charset utf8mb4;
  load data infile '$work/files/in.tsv' into table dump charset utf8mb4;
  select * from dump order by id into outfile '$work/files/out.tsv' charset utf8mb4"
mysql -N -e "select json_object('v', v, 'id', id) from dump order by id" --raw --default-character-set=utf8mb4 |
  csvjet read -c id,v | cmp - want.jsonl
read_dump() { csvjet read "$work/files/out.tsv" --from pgcopy --no-header --names id,v "$@"; }
read_dump --quiet | cmp - want.jsonl
read_dump --dump-dialect mysql 2>&1 | cmp - want.jsonl
echo "$(wc -l <want.jsonl) rows go through MySQL's LOAD DATA and OUTFILE"
