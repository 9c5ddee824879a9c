import { prepareCanvas } from './canvas';
import { canvasFont, type Palette } from './palette';
/** Asks for files. The list is empty if the user cancels. */
export function chooseFiles(
  options: { accept?: string; multiple?: boolean } = {},
): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', ...options });
  input.click();
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])]);
  });
}

const DOWNLOAD_START_MS = 60_000;

export function saveFile(fileName: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_START_MS);
}

const TITLE_HEIGHT_PX = 28;
const TITLE_MARGIN_PX = 10;

/**
 * Saves a part of the page as PNG: its canvases, its text, and the plain backgrounds and borders
 * of its boxes, each where it stands. Elements marked `data-screen-only` are left out. Style
 * sheets can rearrange the rest under the class `in-picture`.
 */
export function savePicture(
  root: HTMLElement,
  fileName: string,
  title: string,
  palette: Palette,
): void {
  root.classList.add('in-picture');
  const frame = root.getBoundingClientRect();
  const canvas = document.createElement('canvas');
  const context = prepareCanvas(canvas, frame.width, TITLE_HEIGHT_PX + frame.height);
  context.fillStyle = palette.surface;
  context.fillRect(0, 0, frame.width, TITLE_HEIGHT_PX + frame.height);
  context.textBaseline = 'middle';
  context.font = `600 ${canvasFont(13)}`;
  context.fillStyle = palette.text;
  context.fillText(title, TITLE_MARGIN_PX, TITLE_HEIGHT_PX / 2, frame.width - 2 * TITLE_MARGIN_PX);
  context.translate(-frame.x, TITLE_HEIGHT_PX - frame.y);
  paintElement(context, root);
  root.classList.remove('in-picture');
  canvas.toBlob((blob) => {
    if (blob) saveFile(fileName, blob);
  });
}

function paintElement(context: CanvasRenderingContext2D, element: Element): void {
  if (element.hasAttribute('data-screen-only') || !element.checkVisibility()) return;
  const style = getComputedStyle(element);
  const { x, y, width, height } = element.getBoundingClientRect();
  context.fillStyle = style.backgroundColor;
  context.fillRect(x, y, width, height);
  context.fillStyle = style.borderBottomColor;
  context.fillRect(x, y + height, width, -parseFloat(style.borderBottomWidth));
  if (element instanceof HTMLCanvasElement && element.width > 0) {
    context.drawImage(element, x, y, width, height);
  }

  for (const child of element.childNodes) {
    if (child instanceof Element) paintElement(context, child);
    else if (child instanceof Text) paintText(context, child, style);
  }
}

function paintText(
  context: CanvasRenderingContext2D,
  text: Text,
  style: CSSStyleDeclaration,
): void {
  const range = new Range();
  range.selectNode(text);
  const { x, y, width, height } = range.getBoundingClientRect();
  context.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
  context.fillStyle = style.color;
  context.fillText(text.data, x, y + height / 2 + 0.5, width);
}
