// Elements are built from nodes and never from markup, so a name or a message is always text.

export const h = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

export const byId = (id) => document.getElementById(id);

const isPresent = (value) => value !== null && value !== undefined && value !== false;

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (isPresent(value)) element.setAttribute(name, value === true ? '' : value);
  }
  element.append(...children.flat(Infinity).filter(isPresent));
  return element;
}

/** Gives an element these children by changing only what differs, so that focus and selection survive an update. */
export function show(parent, ...children) {
  const focused = document.activeElement;
  patchChildren(parent, fill(document.createDocumentFragment(), {}, children));
  if (focused !== document.activeElement) {
    // Moving an element drops its focus. If it has gone, the keyboard carries on from the same place.
    if (!focused.isConnected) parent.tabIndex = -1;
    (focused.isConnected ? focused : parent).focus({ preventScroll: true });
  }
}

const identity = (node) => `${node.nodeName}:${node.dataset?.key ?? ''}`;

function patchChildren(parent, model) {
  const spare = new Map();
  for (const node of parent.childNodes) {
    if (!spare.has(identity(node))) spare.set(identity(node), []);
    spare.get(identity(node)).push(node);
  }
  const nodes = [...model.childNodes].map((wanted) => {
    const kept = spare.get(identity(wanted))?.shift();
    return kept ? patch(kept, wanted) : wanted;
  });
  [...spare.values()].flat().forEach((node) => node.remove());
  let next = parent.firstChild;
  for (const node of nodes) {
    if (node === next) next = next.nextSibling;
    else parent.insertBefore(node, next);
  }
}

function patch(node, model) {
  if (node.isEqualNode(model)) return node;
  if (node.nodeType === Node.TEXT_NODE) {
    node.data = model.data;
    return node;
  }
  for (const name of node.getAttributeNames()) {
    if (!model.hasAttribute(name)) node.removeAttribute(name);
  }
  for (const { name, value } of model.attributes) {
    if (node.getAttribute(name) !== value) node.setAttribute(name, value);
  }
  patchChildren(node, model);
  return node;
}

/** Calls back with the data attributes of a button with this data-action, now or later inside the root. */
export function onAction(root, action, handle) {
  root.addEventListener('click', (event) => {
    const button = event.target.closest(`[data-action="${action}"]`);
    if (button) handle({ ...button.dataset });
  });
}
