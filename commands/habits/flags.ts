// The flags of xsv, qsv, xan, Miller, csvkit and pandas that mean the same with any command.
import type { Line } from './line.js';

/** Their spellings, and csvjet's words for them. `$` stands for the flag's value. */
const FLAGS: readonly (readonly [theirs: string, ours: string])[] = [
  [
    '-H -N --no-headers --noheader --no-header-row --headerless --implicit-csv-header --implicit-header --hi',
    '--no-header',
  ],
  ['--headerless-csv-output --headerless-output --ho --drop-header --skip-header', '--omit-header'],
  ['--sep --separator --delim --ifs --fs -F --field-separator --input-delimiter', '--delimiter $'],
  ['--ofs --output-delimiter --out-sep --out-delim', '--out-delimiter $'],
  ['--tabs --itsv', '--delimiter tab'],
  ['-T --out-tabs --otsv --c2t --tsv', '--to tsv'],
  ['--ojson --c2j --t2j --json', '--to json'],
  ['--ojsonl --c2l --t2l --jsonl --ndjson --stream', '--to jsonl'],
  ['--opprint --c2p --t2p --j2p --c2b --pretty --pprint', '--to table'],
  ['--omd --omarkdown --c2m --markdown --md', '--to markdown'],
  ['--oxtab --c2x --xtab --vertical', '--to vertical'],
  ['--ocsv --t2c --j2c --l2c', '--to csv'],
  ['--xlsx', '--to xlsx'],
  ['--parquet', '--to parquet'],
  ['--format --output-format --out-format', '--to $'],
  ['--input-format --in-format', '--from $'],
  ['--out --outfile --output-file', '--output $'],
  ['--input --file', '$'],
  // All of these are detected, or are what csvjet does anyway.
  ['--csv --icsv --ijson --ijsonl --header --barred --allow-ragged-csv-input --skipinitialspace -S', ''],
  ['-e --charset', '--encoding $'],
  ['--quotechar', '--quote $'],
  ['-p --escapechar', '--escape $'],
  ['--quote-always --quote-all', '--quote-style all'],
  ['--quote-original', '--quote-style original'],
  ['-K --skiprows --skip-rows', '--skip-lines $'],
  ['--skip-comments', '--comment #'],
  ['--skip-comments-with --comment-char', '--comment $'],
  ['--no-inference --no-types --all-varchar', '--no-infer'],
  ['--na --na-values --null-value', '--null $'],
  ['--decimal', '--decimal-char $'],
  ['--thousands', '--group-char $'],
  ['--sheet-name', '--sheet $'],
  ['--select --cols --usecols --column', '--columns $'],
  ['--order-by --sort-by', '--sort $'],
  ['--groupby', '--group-by $'],
  ['-k --keys --on --id --by --primary-key', '--key $'],
  ['--how', '--join-type $'],
  ['--filter', '--where $'],
  ['--nrows --max-rows --head --first --len', '--limit $'],
  ['--last', '--tail $'],
  ['--offset', '--skip $'],
  ['--distinct --uniq --dedup', '--unique'],
  ['--line-numbers --linenumbers', '--row-number row'],
  ['--filenames', '--source-column file'],
  ['--ignore-errors', '--on-error skip'],
  ['-j --jobs', '--threads $'],
  ['--no-color', '--color never'],
  ['--silent', '--quiet'],
];

/** Takes the foreign flags out of `line`, other than those that csvjet's command has too, and returns ours. */
export function translateFlags(line: Line, isOurs: (name: string) => boolean): string[] {
  return FLAGS.flatMap(([theirs, ours]) => {
    if (ours === '--key $' && !isOurs('--key')) return [];
    const names = theirs.split(' ').filter((name) => !isOurs(name));
    const value = ours.includes('$') ? line.value(...names) : line.has(...names) ? '' : undefined;
    if (value === undefined || ours === '') return [];
    return ours.split(' ').map((word) => (word === '$' ? value : word));
  });
}
