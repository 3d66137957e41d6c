// The spelling of addresses.

/** The page's own address, without a query and without any `user:password@` that the reader came by. */
export const PAGE = location.origin + location.pathname;

/**
 * A query with its question mark. Markdown and chat would drop a * or a ' at the end, so both are escaped.
 * @param {URLSearchParams} names
 */
export function searchOf(names) {
  const text = String(names).replaceAll("*", "%2A");
  return text && `?${text}`;
}

/**
 * A query or a fragment, without the punctuation of a sentence that ended with it. A bracket that the last value
 * opened is its own.
 * @param {string} text
 */
export const withoutStrayMarks = (text) => text.replace(/([?&#][^&(]*?)[.,!?)]+$/, "$1");

/**
 * @param {URLSearchParams} names
 * @param {string[]} unwanted
 */
export const without = (names, unwanted) =>
  new URLSearchParams([...names].filter(([name]) => !unwanted.includes(name)));
