/** A client's text, cut to fit in a message. */
export const clipped = (text: string, most = 200): string =>
  // Copied by characters: a slice would keep the whole text in memory, and might end in half of a character.
  text.length <= most ? text : `${[...text.slice(0, most + 1)].slice(0, -1).join("")}…`;
