// The command has oxc-parser's JavaScript inlined, so that it never starts Node's loader of ES modules.
// That code must fit the installed native parser, which is why package.json pins the version.

/** The entries that the parser loads by a computed name. */
export const deserializers = {
  "deserialize-js": "node_modules/oxc-parser/src-js/generated/deserialize/js.js",
  "deserialize-ts": "node_modules/oxc-parser/src-js/generated/deserialize/ts.js",
};

const OWN_REQUIRE = /const require = createRequire\(import\.meta\.url\);?/g;

// The linter writes these on every node, which is much cheaper where the node was made with room for them.
const ROOM = [
  [/^\s*type: "[A-Z]\w+",$/gm, "$& parent: undefined,"],
  [/type: "Identifier",/g, "$& binding: undefined,"],
];

// Nothing reads how a literal is spelled.
const NO_RAW = [
  /(?<=function deserialize(?:String|Numeric)Literal\(pos\) \{[^}]*)raw:[^}]*?slice\(start, end\),/g,
  (found) => found.replace(/.+/g, ""),
];

const EDITS = {
  // It looks for the native parser from where the package is installed.
  "bindings.js": [
    [/\brequire\b(?=[.(])/g, "installedRequire"],
    [OWN_REQUIRE, 'const installedRequire = createRequire(require.manifestOf("oxc-parser"));'],
  ],
  "index.js": [
    [OWN_REQUIRE, ""],
    [/require\("\.\/raw-transfer\/lazy\.js"\)/g, "{}"],
  ],
  "raw-transfer/eager.js": [
    [OWN_REQUIRE, ""],
    [/\.\.\/generated\/deserialize\//g, "./deserialize-"],
  ],
  "generated/deserialize/js.js": [NO_RAW, ...ROOM],
  "generated/deserialize/ts.js": [
    // A name that declares nothing has no decorator or type, as in a tree of JavaScript.
    [
      /(?<=function deserializeIdentifier(?:Reference|Name)\(pos\) \{[^}]*)(?:decorators: \[\]|optional: false|typeAnnotation: null),/g,
      "",
    ],
    NO_RAW,
    ...ROOM,
  ],
};

export const inlineParser = {
  name: "inline-parser",
  transform(code, id) {
    const edits = EDITS[id.replaceAll("\\", "/").split("/oxc-parser/src-js/")[1]];
    if (!edits) return undefined;
    let edited = code;
    for (const [pattern, replacement] of edits) {
      if (edited.search(pattern) < 0) throw new Error(`${id} no longer has ${pattern}`);
      edited = edited.replace(pattern, replacement);
    }
    // No edit moves a line, so the source map stays right.
    return { code: edited, map: null };
  },
};
