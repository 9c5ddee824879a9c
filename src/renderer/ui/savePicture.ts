import { prepareCanvas } from './canvas';
import { saveFile } from './files';

/**
 * Saves a part of the page as PNG: its canvases, its text, and the plain backgrounds and borders
 * of its boxes, each where it stands. Elements marked `data-screen-only` are left out.
 */
export function savePicture(root: HTMLElement, fileName: string, background: string): void {
  const frame = root.getBoundingClientRect();
  const canvas = document.createElement('canvas');
  const context = prepareCanvas(canvas, frame.width, frame.height);
  context.fillStyle = background;
  context.fillRect(0, 0, frame.width, frame.height);
  context.translate(-frame.x, -frame.y);
  context.textBaseline = 'middle';
  paintElement(context, root);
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
  if (element instanceof HTMLCanvasElement && element.width > 0)
    context.drawImage(element, x, y, width, height);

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
