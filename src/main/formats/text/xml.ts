import { SaxesParser } from 'saxes';
import { InputError, messageOf } from '@shared/errors';
import { LIMITS } from '@shared/limits';

const MAX_ERRORS = 1000;
/** Programs make these mistakes in names and descriptions, and they leave the structure intact. */
const HARMLESS =
  /entity|disallowed character|xml declaration|outside of root|only one root|character reference/i;

/** Names are in lower case, without their prefix. */
export interface XmlElement {
  name: string;
  attributes: Record<string, string>;
  /** This is the element's own text so far, and is complete when the element closes. */
  text: string;
  line: number;
  parent: XmlElement | undefined;
}

export interface XmlVisitor {
  open?(element: XmlElement): void;
  close(element: XmlElement): void;
}

export function attributeOf({ attributes }: XmlElement, name: string): string {
  if (Object.hasOwn(attributes, name)) return attributes[name];
  return Object.entries(attributes).find(([key]) => key.toLowerCase() === name)?.[1] ?? '';
}

/** Gives the name of the root element, or undefined if the text is not XML. */
export function xmlRootOf(text: string): string | undefined {
  if (!text.slice(0, 1000).trimStart().startsWith('<')) return undefined;
  const head = text.slice(0, 50_000).replace(/<!--[^]*?(?:-->|$)/g, '');
  return /<(?:[\w.-]{1,40}:)?([a-z][\w.-]*)/i.exec(head)?.[1].toLowerCase() ?? '';
}

/** Visits every complete element, and gives a warning if the file ends too soon. */
export function walkXml(text: string, fileName: string, visitor: XmlVisitor): string[] {
  const parser = new SaxesParser();
  const open: XmlElement[] = [];
  let errors = 0;
  const refusal = (problem: string): InputError =>
    new InputError(`${fileName}, line ${parser.line}: ${problem}`);

  parser.on('doctype', (doctype) => {
    if (/<!ENTITY/i.test(doctype)) {
      throw refusal('it declares XML entities, which can expand without limit; remove its DOCTYPE');
    }
  });
  parser.on('error', (error) => {
    const problem = messageOf(error)
      .replace(/^\d+:\d+: /, '')
      .slice(0, 100);
    if (HARMLESS.test(problem) && ++errors < MAX_ERRORS) return;
    throw refusal(`not valid XML (${problem.replace(/\.$/, '').replace(/\p{Cc}/gu, ' ')})`);
  });
  parser.on('opentag', (tag) => {
    const name = tag.name.slice(tag.name.indexOf(':') + 1).toLowerCase();
    const element = {
      name,
      attributes: tag.attributes,
      text: '',
      line: parser.line,
      parent: open.at(-1),
    };
    if (open.push(element) > LIMITS.nesting) {
      throw refusal(`its elements are nested over ${LIMITS.nesting} deep`);
    }
    visitor.open?.(element);
  });
  const addText = (piece: string): void => {
    const element = open.at(-1);
    // Blank space between child elements is not kept, as a track has millions of them.
    if (element && piece.trim() !== '') element.text += piece;
  };
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', () => {
    const element = open.pop();
    if (element) visitor.close(element);
  });

  // To the parser, a bare "&" in a name starts an entity that swallows the elements after it.
  parser.write(text.replace(/&(?![#\w]{1,10};)/g, '&amp;'));
  return open.length > 0
    ? [`The file is cut off at line ${parser.line}; it was read up to there.`]
    : [];
}
