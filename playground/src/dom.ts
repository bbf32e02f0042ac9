// Builds elements. Strings only ever become text nodes, so nothing of a user's is read as markup.

type Attributes = Record<string, string | number>;
type Child = Node | string;

export function byId<Kind extends Element>(id: string, kind: new () => Kind): Kind {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new TypeError(`no ${kind.name} #${id}`);
  return element;
}

export const part = (id: string): HTMLElement => byId(id, HTMLElement);

export function setAttributes(element: Element, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
}

function fill<Kind extends Element>(
  element: Kind,
  attributes: Attributes,
  children: Child[],
): Kind {
  setAttributes(element, attributes);
  element.append(...children);
  return element;
}

export function html(
  tag: keyof HTMLElementTagNameMap,
  attributes: Attributes,
  ...children: Child[]
): HTMLElement {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(
  tag: keyof SVGElementTagNameMap,
  attributes: Attributes,
  ...children: Child[]
): SVGElement {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** Replaces a row of buttons. If one had the focus, the current one gets it. */
export function replaceButtons(row: HTMLElement, buttons: HTMLElement[]): void {
  const hadFocus = row.contains(document.activeElement);
  row.replaceChildren(...buttons);
  if (hadFocus)
    row.querySelector<HTMLElement>("[aria-current=true]")?.focus({ preventScroll: true });
}

/** Shows a message, or with none hides its place. */
export function say(id: string, message: string | undefined): void {
  part(id).textContent = message ?? "";
  part(id).hidden = !message;
}

export function offerDownload(id: string, file: Blob, name: string): void {
  const link = byId(id, HTMLAnchorElement);
  URL.revokeObjectURL(link.href);
  link.href = URL.createObjectURL(file);
  link.download = name;
  link.textContent = `Download ${name}`;
}

/** Calls `use` with each file that the button's hidden input is given. */
export function onFileChosen(id: string, use: (file: File) => void): void {
  const input = byId(id, HTMLInputElement);
  part(`${id}-button`).onclick = () => input.click();
  input.onchange = () => {
    const file = input.files?.[0];
    // Otherwise choosing the same file again would be no change.
    input.value = "";
    if (file) use(file);
  };
}
