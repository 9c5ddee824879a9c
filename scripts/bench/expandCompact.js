// Compact RINEX 3 as plain text, every system included, for rnx2rtkp. It knows no events or clock offsets.
const NAMES_START = 41;

function changed(line, change) {
  const characters = [...line.padEnd(change.length)];
  [...change].forEach((each, i) => {
    if (each !== ' ') characters[i] = each === '&' ? ' ' : each;
  });
  return characters.join('');
}

function continued(arc, field) {
  if (!field) return undefined;
  if (field[1] === '&') return { order: Number(field[0]), terms: [Number(field.slice(2))] };
  const highest = Math.min(arc.terms.length, arc.order);
  arc.terms[highest] = Number(field);
  for (let i = highest; i > 0; i--) arc.terms[i - 1] += arc.terms[i];
  return arc;
}

export function expandCompact(text) {
  const lines = text.trimEnd().split('\n');
  let at = lines.findIndex((line) => line.includes('END OF HEADER')) + 1;
  const plain = lines.slice(2, at);
  const typeLines = plain.filter((line) => /^\w.*OBS TYPES/.test(line));
  const typesOf = new Map(typeLines.map((line) => [line[0], Number(line.slice(3, 6))]));
  let epochLine = '';
  let before = new Map();

  while (at < lines.length) {
    epochLine = changed(lines[at].startsWith('>') ? '' : epochLine, lines[at]);
    at += 2;
    plain.push(epochLine.slice(0, NAMES_START).trimEnd());
    const now = new Map();
    for (const name of epochLine.slice(NAMES_START).match(/\w\d\d/g)) {
      const types = typesOf.get(name[0]);
      const fields = lines[at++].split(' ');
      const last = before.get(name) ?? { arcs: [], flags: '' };
      const arcs = Array.from({ length: types }, (_, i) => continued(last.arcs[i], fields[i]));
      const flags = changed(last.flags, fields.slice(types).join(' ')).padEnd(2 * types);
      now.set(name, { arcs, flags });
      const cells = arcs.map((arc, i) => {
        const value = arc ? (arc.terms[0] / 1000).toFixed(3).replace(/^(-?)0/, '$1') : '';
        return value.padStart(14) + flags.slice(2 * i, 2 * i + 2);
      });
      plain.push((name + cells.join('')).trimEnd());
    }
    before = now;
  }
  return `${plain.join('\n')}\n`;
}
