// Finding and making elements. Text always goes in as text, never as markup.

/**
 * @param {string} selector
 * @returns {any} The page's own element, whose type the caller knows.
 */
export function find(selector) {
  return document.querySelector(selector);
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {...(string | Node)} children
 * @returns {HTMLElement}
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}
