/** A media type in lower case, without its parameters. */
export const essenceOf = (type: string): string => {
  const end = type.indexOf(";");
  return (end < 0 ? type : type.slice(0, end)).trim().toLowerCase();
};

/** A type that a route offers, in one spelling: lower case, its parameters sorted, and UTF-8 left unsaid. */
export const offeredType = (type: string): string => {
  const parameters = Array.from(
    type.toLowerCase().matchAll(/;\s*([^\s;=]+)=(?:"([\w.+-]+)"|("(?:[^"\\]|\\.)*"|[^\s;]*))/g),
    ([, name, needlesslyQuoted, value]) => `;${name}=${needlesslyQuoted ?? value}`,
  );
  return (
    essenceOf(type) +
    parameters
      .filter((each) => each !== ";charset=utf-8")
      .sort()
      .join("")
  );
};
