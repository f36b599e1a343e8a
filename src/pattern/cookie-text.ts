const unescaped = (text: string): string | undefined => {
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
};

/** A cookie's value without the quotes that RFC 6265 allows around a value, and unescaped unless its escapes are malformed. */
export const cookieText = (sent: string): string => {
  const bare = sent.length > 1 && sent[0] === '"' && sent.endsWith('"') ? sent.slice(1, -1) : sent;
  // A header is read as Latin-1, but what a script puts in `document.cookie` is sent in UTF-8.
  const text = bare.replace(/[\x80-\xff]+/g, (run) => {
    return unescaped(run.replace(/./g, (byte) => `%${byte.charCodeAt(0).toString(16)}`)) ?? run;
  });
  return text.includes("%") ? (unescaped(text) ?? text) : text;
};
