// Reading and replacing values deep in a message, which itself never changes.

/** @type {(message: any, path: Path) => any} */
export const getIn = (message, path) => path.reduce((inner, key) => inner?.[key], message);

/**
 * A value of `undefined` removes the field or the entry, and a message that this leaves empty.
 * @param {any} message
 * @param {Path} path
 * @param {unknown} value
 * @returns {any}
 */
export function setIn(message, [key, ...rest], value) {
  let inner = rest.length > 0 ? setIn(message?.[key], rest, value) : value;
  if (typeof key === "number") return (message ?? []).toSpliced(key, 1, ...(inner === undefined ? [] : [inner]));
  if (rest.length > 0 && Object.keys(inner).length === 0) inner = undefined;
  return inner === undefined ? without(message ?? {}, key) : { ...message, [key]: inner };
}

/** @type {(message: Wire, ...keys: string[]) => Wire} */
export const without = (message, ...keys) => Object.fromEntries(Object.entries(message).filter(([key]) => !keys.includes(key)));

/** @param {string} name as the schema spells it */
export const camelCase = (name) => name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());

/**
 * The server reads `length_mm` as well as `lengthMm`, and null as unset. The keys of labels are the user's.
 * @param {any} value
 * @returns {any}
 */
export function normalised(value) {
  if (Array.isArray(value)) return value.map(normalised);
  if (typeof value !== "object" || value === null) return value;
  const set = Object.entries(value).filter(([, inner]) => inner !== null);
  return Object.fromEntries(set.map(([key, inner]) => [camelCase(key), key === "labels" ? inner : normalised(inner)]));
}

/**
 * Works out a value once for each message.
 * @template {object} Key
 * @template Value
 * @param {(key: Key) => Value} workOut
 * @returns {(key: Key) => Value}
 */
export function cached(workOut) {
  const known = new WeakMap();
  return (key) => (known.has(key) ? known : known.set(key, workOut(key))).get(key);
}
