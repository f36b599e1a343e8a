import { cpus } from "node:os";

export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

/** The median, with the first and third quartile. */
export const spread = (values, digits = 0) => {
  const sorted = [...values].sort((a, b) => a - b);
  const [low, middle, high] = [0.25, 0.5, 0.75].map((at) =>
    sorted[Math.floor(sorted.length * at)].toFixed(digits),
  );
  return `${middle} (${low}–${high})`;
};

/** Round by round, so that a slow moment of the machine weighs on both sides. */
export const ratios = (above, below) => above.map((value, round) => value / below[round]);

export const heading = (title) =>
  console.log(`\n## ${title}: Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);

/**
 * Nanoseconds per call of each contender, for each round. A round runs them all in rotating order, each on
 * inputs of its own and in a loop of its own, so that none warms or spoils another's call site.
 */
export const race = (contenders, makeInputs, { rounds = 41, warmUp = 10 } = {}) => {
  const runners = Object.entries(contenders).map(([name, call]) => ({
    name,
    call,
    loop: new Function(
      "call",
      "inputs",
      "kept",
      `/* ${name} */ for (let at = 0; at < inputs.length; at++) kept[at & 15] = call(inputs[at]);`,
    ),
  }));
  const times = Object.fromEntries(runners.map(({ name }) => [name, []]));
  const kept = Array.from({ length: 16 }, () => ({}));
  for (let round = -warmUp; round < rounds; round++) {
    runners.push(runners.shift());
    for (const { name, call, loop } of runners) {
      const inputs = makeInputs();
      // Twice, which moves the inputs out of the young generation: copying them is no contender's work.
      globalThis.gc({ type: "minor" });
      globalThis.gc({ type: "minor" });
      const start = process.hrtime.bigint();
      loop(call, inputs, kept);
      if (round >= 0) times[name].push(Number(process.hrtime.bigint() - start) / inputs.length);
    }
  }
  return times;
};
