import { DOMImplementation, type Element, XMLSerializer } from '@xmldom/xmldom';
import xpath from 'xpath';
import { messageOf } from '../../../support/errors.js';
import { xmlSafe } from '../../../support/xml.js';
import type { Rectangle, ViewNode } from '../display.js';
import { DISPLAY } from '../properties.js';
import { WebDriverError } from './webdriver-error.js';

const ATTRIBUTE_ALIASES: Record<string, string> = {
  className: 'class',
  contentDescription: 'content-desc',
  longClickable: 'long-clickable',
  resourceId: 'resource-id',
};

/** One snapshot of the views on the screen, as the UiAutomator2 server presents them. */
export class Hierarchy {
  private readonly document = new DOMImplementation().createDocument(null, 'hierarchy');
  private readonly views = new Map<Element, ViewNode>();

  constructor(root: ViewNode | undefined) {
    const top = this.document.documentElement as Element;
    const { width, height } = DISPLAY;
    setAttributes(top, { index: 0, class: 'hierarchy', rotation: 0, width, height });
    if (root) this.append(top, root, 0);
  }

  source(): string {
    return `<?xml version='1.0' encoding='UTF-8' standalone='yes' ?>\n${new XMLSerializer().serializeToString(this.document)}`;
  }

  view(id: string): ViewNode {
    return this.entry(id)[1];
  }

  find(strategy: string, selector: string, contextId?: string): ViewNode[] {
    const context = contextId ? this.entry(contextId)[0] : this.document;
    if (strategy === 'xpath') return this.select(selector, context);
    const matches = matcher(strategy, selector);
    return this.select('.//*', context).filter(({ attributes }) => matches(attributes));
  }

  private entry(id: string): [Element, ViewNode] {
    const entry = [...this.views].find(([, view]) => String(view.id) === id);
    if (!entry)
      throw new WebDriverError('stale element reference', `The element '${id}' does not exist in DOM anymore`);
    return entry;
  }

  private select(expression: string, context: unknown): ViewNode[] {
    try {
      const nodes = xpath.select(expression, context as Parameters<typeof xpath.select>[1]) as unknown as Element[];
      return nodes.flatMap((node) => this.views.get(node) ?? []);
    } catch (error) {
      throw new WebDriverError('invalid selector', messageOf(error));
    }
  }

  private append(parent: Element, view: ViewNode, index: number): void {
    const element = this.document.createElement(String(view.attributes.class).replace(/[^\w.]/g, '.'));
    setAttributes(element, { index, ...view.attributes });
    this.views.set(element, view);
    parent.appendChild(element);
    view.children.forEach((child, position) => this.append(element, child, position));
  }
}

export function attributeOf({ attributes }: ViewNode, name: string): string {
  const value =
    name === 'name' ? attributes['content-desc'] || attributes.text : attributes[ATTRIBUTE_ALIASES[name] ?? name];
  if (value === undefined)
    throw new WebDriverError('unknown command', `'${name}' attribute is unknown for the element.`);
  return String(value);
}

export function boundsOf(view: ViewNode): Rectangle {
  const [left = 0, top = 0, right = 0, bottom = 0] = attributeOf(view, 'bounds').match(/-?\d+/g)?.map(Number) ?? [];
  return { left, top, width: right - left, height: bottom - top };
}

function matcher(strategy: string, selector: string): (attributes: ViewNode['attributes']) => boolean {
  if (strategy === 'accessibility id') return (attributes) => attributes['content-desc'] === selector;
  if (strategy === 'class name') return (attributes) => attributes.class === selector;
  if (strategy === 'id') {
    return (attributes) =>
      [selector, `${attributes.package}:id/${selector}`].includes(String(attributes['resource-id']));
  }
  throw new WebDriverError(
    'invalid selector',
    `The host device finds by accessibility id, id, class name and xpath, not by '${strategy}'.`,
  );
}

function setAttributes(element: Element, attributes: Record<string, string | number | boolean>): void {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, xmlSafe(String(value)));
}
