/**
 * The styles of the HTML reports. Nothing scrolls sideways, since that hides cells and stops a table's head from
 * staying in view. Where a table of rows would not fit, each row becomes a card whose cells carry their own labels.
 */
const cards = (table: string): string => `
${table}, ${table} :is(thead, tbody), ${table} .title, ${table} .title th { display: block }
${table} tbody { padding: .4rem 0; border-bottom: 2px solid var(--quiet) }
${table} .labels, ${table} .idle { display: none }
${table} tbody tr { display: flex; flex-wrap: wrap; gap: .2rem }
${table} tbody :is(th, td) { display: block; box-sizing: border-box; min-width: 0; width: auto; padding: .2rem .4rem }
${table} [data-label]::before { content: attr(data-label); display: block; font: 12px/1.4 system-ui, sans-serif; color: var(--quiet) }`;

export const STYLES = `
:root { color-scheme: light dark; --line: #8884; --head: #eef0f3; --quiet: #59616b; --red: #b42318; --amber: #8a5a00; --green: #16713a; --blue: #1559c0 }
@media (prefers-color-scheme: dark) { :root { --head: #26292e; --quiet: #a9b0ba; --red: #ff8f85; --amber: #e8b84a; --green: #62cf8b; --blue: #86b7ff } }
body { font: 15px/1.45 system-ui, sans-serif; max-width: 76rem; margin: 1.5rem auto; padding: 0 .75rem; overflow-wrap: anywhere }
h1 { font-size: 1.5rem; margin: 0 }
h2 { font-size: 1.25rem; margin: 2.5rem 0 0 }
h3 { font-size: 1.05rem; margin: 1.6rem 0 0; padding-top: .3rem }
p { margin: .2rem 0 .8rem }
a { color: var(--blue) }
ul { margin: 0 0 .8rem; padding-left: 1.2rem }
details { margin-top: 2rem }
code, .rows td:not(.note) { font: 13px/1.6 ui-monospace, monospace }
table { border-collapse: collapse }
th, td { padding: .25rem .6rem; text-align: left; vertical-align: top }
thead { background: var(--head) }
.summary { margin: 1rem 0 }
.summary tr, .rows tbody { border-bottom: 1px solid var(--line) }
.summary tbody th { padding-top: .8rem }
.summary td:nth-child(2) { min-width: 6.5rem }
.rows { width: 100%; table-layout: fixed }
.rows thead { position: sticky; top: 0 }
.rows col:first-child { width: 6rem }
.title th { font-weight: normal; font-size: 13px }
.rows td.idle { white-space: nowrap; overflow: hidden; text-overflow: ellipsis }
.note { font-size: 14px; padding-bottom: .5rem }
.number { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap }
.fault { background: #f0443818; box-shadow: inset 0 0 0 1px var(--red) }
.changed { box-shadow: inset 0 0 0 1px var(--amber) }
del, ins { display: block; text-decoration: none; padding: 0 .2rem }
del { background: #f0443822 }
ins { background: #22aa5528 }
del::before { content: "− "; color: var(--red) }
ins::before { content: "+ "; color: var(--green) }
.sign { background: #e8b84a66; border-radius: 3px }
.left-out { padding: .5rem .7rem; border-left: 4px solid var(--amber); background: #e8b84a22 }
.error { color: var(--red) }
.warning { color: var(--amber) }
.valid { color: var(--green) }
.quiet { color: var(--quiet) }${cards('.crowded')}
@media (max-width: 50rem) {${cards('.rows')}
}
@media print { .rows tbody { break-inside: avoid } }
`;
