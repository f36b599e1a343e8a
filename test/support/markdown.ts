const FENCED = /^( *)(`{3,})([\w-]*).*\n([\s\S]*?)^ *\2 *$/gm;

/** The fenced blocks of a page. `from` is the file named by a `<!-- from: path -->` line just above. */
export const blocksOf = (page) =>
  Array.from(page.matchAll(FENCED), ({ 1: indent, 3: language, 4: code, index }) => {
    const before = page.slice(0, index);
    return {
      language,
      code: code.replace(new RegExp(`^${indent}`, "gm"), ""),
      line: before.split("\n").length,
      from: /<!-- from: (\S+) -->\s*$/.exec(before)?.[1],
    };
  });

/** The targets of a page's links that have no scheme. */
export const relativeLinksOf = (page) => {
  const prose = page.replace(FENCED, "").replace(/(`+).*?\1/g, "");
  return Array.from(prose.matchAll(/\]\(([^)\s]+)[^)]*\)/g), ([, target]) => target).filter(
    (target) => !/^[a-z]+:/i.test(target),
  );
};

/** The anchors that GitHub gives a page's headings. */
export const anchorsOf = (page) =>
  Array.from(page.replace(FENCED, "").matchAll(/^#+ +(.+)$/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
