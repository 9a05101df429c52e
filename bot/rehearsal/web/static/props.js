// What the server says once: the page's words, the preset places and the upload limit.

export const props = await (await fetch("/props")).json();

export const word = (key) => props.words[document.documentElement.lang][key];

export function translate(root) {
  const each = (name, apply) => {
    for (const node of root.querySelectorAll(`[data-${name}]`)) apply(node, word(node.dataset[name]));
  };
  each("text", (node, text) => (node.textContent = text));
  each("label", (node, text) => (node.ariaLabel = text));
  each("title", (node, text) => (node.title = text));
  each("placeholder", (node, text) => (node.placeholder = text));
  for (const node of root.querySelectorAll("button[data-label]")) node.title = node.ariaLabel;
}
