const LABEL_COLUMN = 60;
const FIRST_LABEL = /^RINEX VERS(?:ION)? *\/ *TYPE/;
/** An event may repeat the header, from its first line. That starts no new file. */
const ENDS_WITH_EVENT = /^.{26,29} {2}[2-5][ \d]{2}\d\s*$(?![^])/m;

export interface NamedText {
  fileName: string;
  text: string;
}

/** Splits RINEX files that were joined end to end, as `cat` joins them. Each part counts its lines from 1. */
export function partsOf({ fileName, text }: NamedText): NamedText[] {
  const parts: NamedText[] = [];
  for (let start = 0; start < text.length;) {
    const end = endOfPart(text, start);
    parts.push({
      fileName: start === 0 ? fileName : `${fileName} (part ${parts.length + 1})`,
      text: text.slice(start, end),
    });
    start = end;
  }
  return parts;
}

function endOfPart(text: string, start: number): number {
  let at = text.indexOf('END OF HEADER', start);
  const bodyStart = at;
  while (at >= 0) {
    at = text.indexOf('RINEX VERS', at + 1);
    // The label of a Hatanaka file is CRINEX VERS, which starts one character earlier.
    const lineStart = at - LABEL_COLUMN - (text[at - 1] === 'C' ? 1 : 0);
    const isFirstLine = lineStart > bodyStart && FIRST_LABEL.test(text.slice(at, at + 30));
    if (isFirstLine && !ENDS_WITH_EVENT.test(text.slice(lineStart - 100, lineStart))) {
      return lineStart;
    }
  }
  return text.length;
}
