/** The head of the HTML report. Its policy lets the page load nothing and run nothing. */
export const HEAD = `<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
:root { color-scheme: light dark; --line: #8884; --red: #b42318; --amber: #8a5a00; --green: #16713a; --blue: #1559c0 }
@media (prefers-color-scheme: dark) { :root { --red: #ff8f85; --amber: #e8b84a; --green: #62cf8b; --blue: #86b7ff } }
body { font: 15px/1.45 system-ui, sans-serif; max-width: 76rem; margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.5rem; margin: 0 }
h2 { font-size: 1.15rem; margin: 2.2rem 0 0 }
h2, li, p { overflow-wrap: anywhere }
p { margin: .2rem 0 .8rem }
a { color: var(--blue) }
ul { margin: 0 0 .8rem; padding: 0; list-style: none }
details { margin-top: 2rem }
code, .rows td:not(.notes) { font: 13px/1.6 ui-monospace, monospace }
.scroll { overflow-x: auto }
table { border-collapse: collapse }
th, td { padding: .25rem .7rem; text-align: left; vertical-align: top }
thead { background: #8882 }
.summary tr, .rows tbody { border-bottom: 1px solid var(--line) }
.rows { min-width: 100% }
.rows td:not(.notes), .rows th { white-space: pre }
.rows td:not(.notes, .fault) { max-width: 18ch; overflow: hidden; text-overflow: ellipsis }
.rows tbody th { font-weight: normal; width: 1% }
.notes ul { margin: 0; font-size: 13px; max-width: min(68rem, 80vw) }
.number { text-align: right; font-variant-numeric: tabular-nums }
.fault { background: #f0443822; box-shadow: inset 0 0 0 1px var(--red) }
mark { background: none; color: var(--red); font-weight: bold }
h1.error, b.error, .error > code { color: var(--red) }
.warning > code { color: var(--amber) }
.valid { color: var(--green) }
.quiet { opacity: .7; margin-top: .6rem }
</style>
`;
