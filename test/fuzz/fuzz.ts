// Feeds each parser seeded input, short and long. A long one repeats a few pieces, which is what brings out quadratic
// time. Usage: node --max-old-space-size=128 --import tsx test/fuzz/fuzz.ts [seed] [rounds] [size] [parser]
import fc from "fast-check";
import { targets } from "./targets.ts";

const [seed = 1, rounds = 100, size = 100_000] = process.argv.slice(2, 5).map(Number);
const only = process.argv[5];

/** Microseconds of CPU for one input: many times what linear time takes, and a fraction of quadratic time. */
const CAP = 1_000_000 + 5 * size;
const SHORT_PER_LONG = 5;

/** A `§` stands for a number that differs each time. */
const textOf = ([start, repeated, end], length) => {
  let text = start.replaceAll("§", "0");
  for (let at = 0; text.length < length; at++) text += repeated.replaceAll("§", at);
  return text + end.replaceAll("§", "1");
};

let inputs = 0;
for (const [name, { pieces, run }] of Object.entries(targets)) {
  if (only && name !== only) continue;
  const some = (minLength) => fc.string({ unit: fc.constantFrom(...pieces), minLength, maxLength: 5 });
  const samples = fc.sample(fc.tuple(some(0), some(1), some(0)), { seed, numRuns: rounds * SHORT_PER_LONG });
  for (const [at, sample] of samples.entries()) {
    const text = textOf(sample, at % SHORT_PER_LONG === 0 ? size : at % 40);
    const before = process.cpuUsage();
    try {
      await run(text);
      const { user } = process.cpuUsage(before);
      if (user > CAP) throw new Error(`took ${user / 1000} ms`);
    } catch (thrown) {
      console.log(
        `${name}, ${text.length} characters of ${JSON.stringify(sample)}: ${thrown.message.slice(0, 200)}`,
      );
      process.exitCode = 1;
    }
    inputs++;
  }
}
console.log(`${inputs} inputs`);
