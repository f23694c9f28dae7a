// What the HTML reports share: one page that needs nothing else, and users' text within it.
import { escapeMarkup } from './markup.js';
import { STYLES } from './styles.js';
import { revealCell, revealMessage, SIGNS } from './unseen.js';

const setOffSigns = (text: string): string => escapeMarkup(text).replace(SIGNS, '<span class="sign">$&</span>');

/** A cell or a label as HTML. */
export const cellHtml = (text: string): string => setOffSigns(revealCell(text));

/** A sentence that quotes values, as HTML. */
export const messageHtml = (text: string): string => setOffSigns(revealMessage(text));

export const ROW_LEGEND =
  '<p class="quiet">Rows have the numbers that a spreadsheet shows. <span class="sign">␣</span> marks a space that is easy to miss.</p>\n';

/** The box at the top that says what the page does not show. */
export const leftOutBox = (text: string): string => `<p class="left-out">${escapeMarkup(text)}</p>\n`;

/** A whole page around `body`, which is HTML. Its policy lets it load nothing and run nothing. */
export function* page(title: string, isGood: boolean, body: Iterable<string>): Generator<string> {
  yield `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>${STYLES}</style>
<title>${escapeMarkup(title)}</title>
</head>
<body>
<h1 class="${isGood ? 'valid' : 'error'}">${escapeMarkup(title)}</h1>
`;
  yield* body;
  yield '</body>\n</html>\n';
}
