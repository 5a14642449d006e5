import type { Element } from 'domhandler';
import type { ElementSignature } from '../../../common/domain/reading/element-signature.js';
import { lineHash } from '../../../common/domain/text.js';
import { bloomLookup, passagesOf, traitsOf, type Passage } from './signature.js';
import { contextOf, matchingChars, overlapWith, sampleOf, similarityTo } from './similarity.js';
import type { TextIndex, TextRange } from './text-index.js';

/** This many matching characters of context give the full score. */
const FULL_CONTEXT_CHARS = 25;
const MAX_CANDIDATES = 400;

interface Candidate extends Passage {
  element: Element;
  /** How similar its text is to the signature's, from 0 to 1. */
  similarity: number;
  /** How well the text before and after it matches, each from 0 to 1. */
  sides: [number, number];
  /** The score for everything but its own text. About 5 if nothing around it has changed. */
  contextScore: number;
}

const overlaps = (a: TextRange, b: TextRange): boolean =>
  a === b || (a.start < b.end && b.start < a.end);

function candidatesAmong(
  index: TextIndex,
  signature: ElementSignature,
  passages: Passage[],
): Candidate[] {
  const similarityOf = similarityTo(signature);
  const nearnessOf = overlapWith(signature.before + signature.after);
  const touching = (passage: Passage): [number, number] => {
    const { before, after } = contextOf(index, passage);
    return [
      matchingChars(signature.before, before, true),
      matchingChars(signature.after, after, false),
    ];
  };

  return passages
    .map((passage) => ({
      passage,
      similarity: similarityOf(sampleOf(index, passage)),
      agreed: touching(passage),
    }))
    .map((one) => ({
      ...one,
      sides: one.agreed.map((chars) => Math.min(chars / FULL_CONTEXT_CHARS, 1)),
    }))
    .sort((a, b) => b.similarity + Math.max(...b.sides) - a.similarity - Math.max(...a.sides))
    .slice(0, MAX_CANDIDATES)
    .flatMap(({ passage, similarity, agreed, sides: [left = 0, right = 0] }): Candidate[] => {
      const kept = (element: Element): number =>
        traitsOf(element).filter((trait, at) => trait !== 0 && trait === signature.traits[at])
          .length;
      const ofTag = passage.elements.filter(({ name }) => name === signature.tag);
      const element = ofTag.sort((a, b) => kept(a) - kept(b)).at(-1) ?? passage.elements.at(-1);
      if (!element) return [];
      const { before, after } = contextOf(index, passage);
      const drift = Math.abs(passage.start / (index.text.length || 1) - signature.depth);
      const contextScore =
        0.75 * (left + right) +
        (agreed[0] + agreed[1]) / 600 +
        nearnessOf(before + after) +
        0.5 * (Number(ofTag.length > 0) + kept(element)) +
        0.5 / (1 + 30 * drift);
      return [{ ...passage, element, similarity, sides: [left, right], contextScore }];
    });
}

/** Picks the original element from those with identical text, if one clearly fits best. */
function sameText(
  signature: ElementSignature,
  duplicates: Candidate[],
  edited: Candidate | undefined,
): Candidate | undefined {
  const inOrder = duplicates.toSorted((a, b) => a.start - b.start);
  const areAllThere = duplicates.length === signature.twins;
  const scoreOf = (one: Candidate): number =>
    one.contextScore + (areAllThere && inOrder[signature.rank] === one ? 0.6 : 0);
  const [best, second] = duplicates.toSorted((a, b) => scoreOf(b) - scoreOf(a));
  if (!best || (second && scoreOf(best) - scoreOf(second) < 0.25)) return undefined;
  // The old text has moved and new text is in its place, as when a price moves to a "was" line.
  if (
    edited &&
    !overlaps(best, edited) &&
    edited.contextScore > best.contextScore + 0.5 &&
    Math.min(...edited.sides) > 0.5
  )
    return undefined;
  // If there are fewer duplicates than before, the watched one may be the one that is gone.
  return duplicates.length >= signature.twins ? best : undefined;
}

/** Among elements with new text, picks the one in the original's position or with similar text. */
function editedText(signature: ElementSignature, fresh: Candidate[]): Candidate | undefined {
  const scoreOf = ({ similarity, contextScore }: Candidate): number =>
    3 * similarity + contextScore;
  const [best, ...others] = fresh.toSorted((a, b) => scoreOf(b) - scoreOf(a));
  const rival = best && others.find((other) => !overlaps(best, other));
  if (!best || (rival && scoreOf(best) - scoreOf(rival) < 0.75)) return undefined;
  // Where one element has become two ("was" and "now"), either may be meant.
  const isSplit = others.some(
    (other) =>
      (other.start === best.end || other.end === best.start) &&
      other.similarity >= best.similarity - 0.4 &&
      other.element.name === best.element.name,
  );
  if (isSplit) return undefined;

  const isSameTag = best.element.name === signature.tag;
  const size = best.end - best.start;
  const isInPlace = Math.min(...best.sides) >= 0.3 && Math.max(...best.sides) === 1;
  if (best.similarity >= 0.6) return scoreOf(best) >= 3.5 ? best : undefined;
  if (size > 4 * signature.length + 40) return undefined;
  return (isInPlace && (isSameTag || size <= 2 * signature.length + 10)) ||
    (isSameTag && size <= 2 * signature.length + 10 && scoreOf(best) >= 3.2)
    ? best
    : undefined;
}

/**
 * Finds an element again from its signature. `sure` is set only for a confident match, and `likely`
 * lists the candidates, best first.
 */
export function relocate(
  index: TextIndex,
  signature: ElementSignature,
): { sure?: Element; likely: Element[] } {
  const all = candidatesAmong(
    index,
    signature,
    passagesOf(index, signature.length === 0 ? signature.tag : undefined),
  );
  const wasThere = bloomLookup(signature.others);
  const duplicates = all.filter(({ key }) => lineHash(key) === signature.key);
  // A container's text also changes when its children are removed or reordered. That is not an
  // edit.
  const written = index.runs.filter(({ text }) => !wasThere(text));
  const isRemnant = ({ start, end, similarity }: Candidate): boolean =>
    similarity < 0.6 &&
    end > start &&
    !written.some((run) => run.start >= start && run.start < end);
  const edited = editedText(
    signature,
    all.filter((one) => !wasThere(one.key) && !isRemnant(one)),
  );
  const sure =
    sameText(signature, duplicates, edited) ??
    (duplicates.length < signature.twins || edited?.sides.every((side) => side > 0.5)
      ? edited
      : undefined);

  const likely = all
    .filter(({ similarity, sides }) => similarity > 0.3 || Math.max(...sides) > 0.3)
    .sort((a, b) => 3 * b.similarity + b.contextScore - 3 * a.similarity - a.contextScore)
    .reduce<Candidate[]>(
      (kept, next) =>
        kept.length >= 4 || kept.some((one) => overlaps(one, next)) ? kept : [...kept, next],
      [],
    );
  return { sure: sure?.element, likely: likely.map(({ element }) => element) };
}
