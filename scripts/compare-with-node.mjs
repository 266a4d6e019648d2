#!/usr/bin/env node
// Compares Plait's ECMAScript patterns with this JavaScript engine, on seeded random patterns and subjects.
//
//   node scripts/compare-with-node.mjs PLAIT [PAIRS] [SEED]
//
// For each pair, Plait's evaluator must give the same match, groups and replacements as JavaScript. Its solver is
// then asked for a subject with a given outcome: each model is run here, and `unsat` must be right for the
// subjects on offer. Some patterns are random tokens, which both sides must accept or refuse alike.

import { spawnSync } from "node:child_process";

const [plait, pairs = "10000", seed = "1"] = process.argv.slice(2);
if (!plait) {
  console.error("usage: node scripts/compare-with-node.mjs PLAIT [PAIRS] [SEED]");
  process.exit(2);
}

// Random choices

let state = Number(seed);
function below(bound) {
  state = (state + 0x9e3779b9) | 0;
  let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
  mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
  return ((mixed ^ (mixed >>> 15)) >>> 0) % bound;
}
const pick = (choices) => choices[below(choices.length)];
const several = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const words = (text) => text.raw[0].trim().split(/\s+/);

const LETTERS = [..."aaaaaabbbbA1_- \n", "é", "É", "\u2028", "\u212a"];
const COMMON_ATOMS = words`a a a b b A . [ab] [^a] \w \W [^]`;
const RARE_ATOMS = words`\d \D \s \S \n \x61 \u0062 \cJ é k [a-z] [^\W_] [\s\-] [\b] [] \p{Lu} \P{Ll} \p{Script=Latin}`;
const QUANTIFIERS = words`* * + ? {2} {0,2} {1,3} {2,} {0}`;
const TOKENS = words`a b 1 ( ) ( ) (?: (?= (?<! (?<n> [ ] [^ - { } {1} {2,1} , * ? + | ^ $ . \ \b \c \d \0 \7 \x \u \k \-`;

function disjunction(depth) {
  const alternative = () => several(pick([0, 1, 1, 1, 2, 2, 2, 3]), () => term(depth)).join("");
  return several(pick([1, 1, 1, 2]), alternative).join("|");
}

const tokens = () => several(1 + below(5), () => pick(TOKENS)).join("");

/** A pattern with a group, in which some letters have given way to back-references. */
function referring() {
  const source = `${term(0)}(?<n>${disjunction(1)})${pick(["", "", "?", "+"])}${term(1)}a${disjunction(1)}`;
  const groups = isValid(source, "") ? new RegExp(`${source}|`).exec("").length - 1 : 1;
  const reference = () => pick(["\\k<n>", `\\${1 + below(groups)}`]);
  // An `a` outside brackets and escapes.
  return source.replace(/\[[^\]]*\]|\\[pP]\{.*?\}|\\.|a/g, (text) => (text === "a" && below(4) ? reference() : text));
}

function term(depth) {
  const kind = below(depth === 0 ? 7 : 14);
  if (kind === 0) return pick(words`^ $ \b \B`);
  if (kind === 7 || kind === 8) return `${pick(words`(?= (?! (?<= (?<!`)}${disjunction(depth - 1)})`;
  const opening = pick(["(", "(", "(?:", `(?<g${below(1e9)}>`]);
  const atom = kind < 7 ? pick(kind < 6 ? COMMON_ATOMS : RARE_ATOMS) : `${opening}${disjunction(depth - 1)})`;
  return below(2) ? atom : atom + pick(QUANTIFIERS) + pick(["", "", "?"]);
}

// Plait's alphabet is of code points, which JavaScript sees only under flag u. Even then V8, against the standard,
// lets a negative assertion match between the halves of a surrogate pair.
function subject(source, flags) {
  const wide = flags.includes("u") && !/\\B|\(\?<?!/.test(source);
  return several(below(7), () => (wide && below(20) === 0 ? "😀" : pick(LETTERS))).join("");
}

// SMT-LIB text

const literal = (text) => `"${[...text].map((letter) => `\\u{${letter.codePointAt(0).toString(16)}}`).join("")}"`;
const regexOf = (texts) => `(re.union ${texts.map((text) => `(str.to_re ${literal(text)})`).join(" ")})`;

/** The Boolean or the string in a reply to `(get-value (name))`. */
function valueIn(reply) {
  const [, text, truth] = reply.match(/^\(\(\w+ (?:"(.*)"|(true|false))\)\)$/) ?? [];
  if (truth) return truth === "true";
  const decoded = (_, code) => (code ? String.fromCodePoint(parseInt(code, 16)) : '"');
  return text?.replace(/\\u\{(\w+)\}|""/g, decoded);
}

/** Functions of a subject, each as JavaScript code and as an SMT-LIB term. */
function operations(source, flags) {
  const pattern = `(re.from_ecma2020_flags ${literal(source)} "${flags}")`;
  const whole = (text) => new RegExp(`(?:${source})(?![^])`, `${flags}y`).exec(text);
  const groups = new RegExp(`${source}|`, flags).exec("").length;
  const replacing = (name, moreFlags, template) => {
    const piece = (part) => (Number.isInteger(part) ? `(_ re.reference ${part})` : `(str.to_re "${part}")`);
    const fill = (...match) => template.map((part) => (Number.isInteger(part) ? match[part] : part)).join("");
    return {
      run: (text) => text.replace(new RegExp(source, flags + moreFlags), fill),
      term: (text) => `(${name} ${text} ${pattern} (re.++ re.eps ${template.map(piece).join(" ")}))`,
    };
  };
  const template = () => several(below(4), () => (below(3) ? below(groups) : pick(["a", "<", "b>"])));
  const group = below(groups);
  return {
    everyGroup: replacing("str.replace_cg", "", several(groups, (index) => ["<", index, ">"]).flat()),
    membership: { run: (text) => whole(text) !== null, term: (text) => `(str.in_re ${text} ${pattern})` },
    first: replacing("str.replace_cg", "", template()),
    all: replacing("str.replace_cg_all", "g", template()),
    extraction: {
      run: (text) => whole(text)?.[group] ?? "\0",
      term: (text) => `((_ str.extract ${group}) ${text} ${pattern})`,
      domain: (text) => whole(text) !== null,
    },
  };
}

// Questions: the commands for Plait, and a judge of its replies that gives a name for the tally.

const WRONG = "WRONG";

function evaluation(operation, text) {
  const expected = operation.run(text);
  const sort = typeof expected === "boolean" ? "Bool" : "String";
  return {
    commands: `(define-const r ${sort} ${operation.term(literal(text))}) (check-sat) (get-value (r))`,
    judge: ([, reply]) => (valueIn(reply ?? "") === expected ? "values that agree" : WRONG),
  };
}

/** Asks for a subject, among `texts` if `restricted`, whose outcome is that of `wanted`. */
function search(operation, texts, wanted, restricted) {
  const outcome = operation.run(wanted);
  const solves = (text) => operation.run(text) === outcome && (operation.domain?.(text) ?? true);
  const goal = `(= ${operation.term("x")} ${typeof outcome === "boolean" ? outcome : literal(outcome)})`;
  const alphabet = `(re.* (re.union (re.range "\\u{0}" "\\u{d7ff}") ${regexOf(texts)}))`;
  return {
    commands: `(declare-const x String) (assert (str.in_re x ${restricted ? regexOf(texts) : alphabet}))
      (assert ${goal}) (check-sat) (get-value (x))`,
    judge: ([answer, reply]) => {
      if (answer === "sat") return solves(valueIn(reply)) ? "models that JavaScript confirms" : WRONG;
      if (answer === "unsat") return texts.some(solves) ? WRONG : "refutations that JavaScript bears out";
      return answer === "unknown" ? "searches left unknown" : WRONG;
    },
  };
}

function refusal(source, flags) {
  return {
    commands: `(define-const r RegLan (re.from_ecma2020_flags ${literal(source)} "${flags}"))`,
    judge: ([reply]) => (reply?.startsWith("(error") ? "patterns that both refuse" : WRONG),
  };
}

function isValid(source, flags) {
  try {
    return Boolean(new RegExp(source, flags));
  } catch {
    return false;
  }
}

/** The questions about one valid pattern, and about the invalid ones drawn before it. */
function questionsOnPair() {
  const flags = [..."imsu"].filter(() => below(4) === 0).join("");
  const source = pick([() => disjunction(2), () => disjunction(2), referring, tokens])();
  const about = (question) => ({ ...question, about: `/${source}/${flags}` });
  if (!isValid(source, flags)) return [about(refusal(source, flags)), ...questionsOnPair()];
  const { everyGroup, ...solvable } = operations(source, flags);
  const texts = several(3, () => subject(source, flags));
  const evaluations = [everyGroup, ...Object.values(solvable)].map((operation) => evaluation(operation, texts[0]));
  const restricted = below(2) === 0;
  const wanted = restricted && below(2) ? subject(source, flags) : texts[0];
  const sought = /\\[1-9k]/.test(source) ? solvable.membership : pick(Object.values(solvable));
  return [...evaluations, search(sought, texts, wanted, restricted)].map(about);
}

function ask(questions) {
  const input = questions.map(({ commands }) => `(push) ${commands} (pop) (echo "next")`).join("\n");
  const run = spawnSync(plait, ["--jobs", "1", "--timeout", "1s"], { input, encoding: "utf8", maxBuffer: 1 << 30 });
  if (run.error) throw run.error;
  const replies = run.stdout.split(/^"?next"?\n/m);
  return questions.map((_, index) => (replies[index] ?? "").trim().split("\n"));
}

const BATCH = 500;
const tally = new Map();
for (let done = 0; done < Number(pairs); done += BATCH) {
  const questions = several(Math.min(BATCH, Number(pairs) - done), questionsOnPair).flat();
  ask(questions).forEach((replies, index) => {
    const { about, commands, judge } = questions[index];
    const verdict = judge(replies);
    tally.set(verdict, (tally.get(verdict) ?? 0) + 1);
    if (verdict === WRONG) console.log(`; disagreement on ${about}: ${replies.join(" ")}\n${commands}\n`);
    if (verdict.includes("unknown")) console.log(`; unknown on ${about}\n${commands}\n`);
  });
}
console.log(`${pairs} pairs of a pattern and a subject, seed ${seed}, Node ${process.version}`);
for (const [verdict, count] of tally) console.log(`${String(count).padStart(8)} ${verdict}`);
process.exit(tally.has(WRONG) ? 1 : 0);
