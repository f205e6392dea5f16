const keywords = "assert assume atomic atomic_begin atomic_end begin bool break char choose constrain continue decl do else elsif " +
  "end end_thread enforce fi for goto if int local long od return schoose shared skip start_thread static struct then unsigned void while";
const tokens = (more, hashComments) => new RegExp(String.raw`(?<comment>${hashComments ? "#" : "//"}.*|/\*[^]*?(?:\*/|$))|"(?:[^"\\\n]|\\.)*"?` +
  String.raw`|(?<passive>(?<![\w\])])\[[^\s\][]+\]|\b\w+\$(?![\w$]))|(?<keyword>\b(?:${[...keywords.split(" "), ...more].join("|")})\b)`, "g");

// Splits a text into lines, each a list of pieces with their text and, if they stand out, their kind.
function highlight(text, moreKeywords, hashComments) {
  const lines = [[]];
  const add = (piece, kind) => piece.split("\n").forEach((part, i) => {
    if (i > 0) lines.push([]);
    if (part) lines.at(-1).push({ text: part, kind });
  });
  let end = 0;
  for (const match of text.matchAll(tokens(moreKeywords, hashComments))) {
    add(text.slice(end, match.index));
    add(match[0], Object.keys(match.groups).find(kind => match.groups[kind]));
    end = match.index + match[0].length;
  }
  add(text.slice(end));
  return lines;
}

const painted = pieces => pieces.map(({ text, kind }) => kind ? element("span", kind, text) : text);
