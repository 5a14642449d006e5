import type { Element } from 'domhandler';
import type { ElementSignature } from '../../../common/domain/reading/element-signature.js';
import { lineHash } from '../../../common/domain/text.js';
import { membersOf } from './bloom.js';
import { agreement, contextOf, likenessTo, overlapWith, sampleOf } from './likeness.js';
import { placesOf, traitsOf, type Place } from './signature.js';
import type { Span, TextIndex } from './text-index.js';

/** This many characters of context in common is no accident. */
const FIRM_CONTEXT = 25;
const MAX_CANDIDATES = 400;

interface Candidate extends Place {
  element: Element;
  /** Of its text, from 0 to 1. */
  likeness: number;
  /** Of the text that touches it, on each side, from 0 to 1. */
  sides: [number, number];
  /** All the evidence but its own text: about 5 where nothing around it has changed. */
  setting: number;
}

const overlaps = (a: Span, b: Span): boolean => a === b || (a.start < b.end && b.start < a.end);

function candidatesAmong(
  index: TextIndex,
  signature: ElementSignature,
  places: Place[],
): Candidate[] {
  const likenessOf = likenessTo(signature);
  const nearnessOf = overlapWith(signature.before + signature.after);
  const touching = (place: Place): [number, number] => {
    const { before, after } = contextOf(index, place);
    return [agreement(signature.before, before, true), agreement(signature.after, after, false)];
  };

  return places
    .map((place) => ({
      place,
      likeness: likenessOf(sampleOf(index, place)),
      agreed: touching(place),
    }))
    .map((one) => ({ ...one, sides: one.agreed.map((chars) => Math.min(chars / FIRM_CONTEXT, 1)) }))
    .sort((a, b) => b.likeness + Math.max(...b.sides) - a.likeness - Math.max(...a.sides))
    .slice(0, MAX_CANDIDATES)
    .flatMap(({ place, likeness, agreed, sides: [left = 0, right = 0] }): Candidate[] => {
      const kept = (element: Element): number =>
        traitsOf(element).filter((trait, at) => trait !== 0 && trait === signature.traits[at])
          .length;
      const ofTag = place.elements.filter(({ name }) => name === signature.tag);
      const element = ofTag.sort((a, b) => kept(a) - kept(b)).at(-1) ?? place.elements.at(-1);
      if (!element) return [];
      const { before, after } = contextOf(index, place);
      const drift = Math.abs(place.start / (index.text.length || 1) - signature.depth);
      const setting =
        0.75 * (left + right) +
        (agreed[0] + agreed[1]) / 600 +
        nearnessOf(before + after) +
        0.5 * (Number(ofTag.length > 0) + kept(element)) +
        0.5 / (1 + 30 * drift);
      return [{ ...place, element, likeness, sides: [left, right], setting }];
    });
}

/** Of the elements with the very same text, the one that it was. */
function sameText(
  signature: ElementSignature,
  twins: Candidate[],
  edited: Candidate | undefined,
): Candidate | undefined {
  const inOrder = twins.toSorted((a, b) => a.start - b.start);
  const areAllThere = twins.length === signature.twins;
  const scoreOf = (one: Candidate): number =>
    one.setting + (areAllThere && inOrder[signature.rank] === one ? 0.6 : 0);
  const [best, second] = twins.toSorted((a, b) => scoreOf(b) - scoreOf(a));
  if (!best || (second && scoreOf(best) - scoreOf(second) < 0.25)) return undefined;
  // The old text elsewhere with a new one in its place is a price that has moved to a "was" line.
  if (
    edited &&
    !overlaps(best, edited) &&
    edited.setting > best.setting + 0.5 &&
    Math.min(...edited.sides) > 0.5
  )
    return undefined;
  // With a twin missing, the one that is missing may well be ours.
  return twins.length >= signature.twins ? best : undefined;
}

/** Of the elements whose text is new, the one that stands where it stood, or says nearly the same. */
function editedText(signature: ElementSignature, fresh: Candidate[]): Candidate | undefined {
  const scoreOf = ({ likeness, setting }: Candidate): number => 3 * likeness + setting;
  const [best, ...others] = fresh.toSorted((a, b) => scoreOf(b) - scoreOf(a));
  const rival = best && others.find((other) => !overlaps(best, other));
  if (!best || (rival && scoreOf(best) - scoreOf(rival) < 0.75)) return undefined;
  // Where one element has become two ("was" and "now"), either may be meant.
  const isSplit = others.some(
    (other) =>
      (other.start === best.end || other.end === best.start) &&
      other.likeness >= best.likeness - 0.4 &&
      other.element.name === best.element.name,
  );
  if (isSplit) return undefined;

  const isSameTag = best.element.name === signature.tag;
  const size = best.end - best.start;
  const isInPlace = Math.min(...best.sides) >= 0.3 && Math.max(...best.sides) === 1;
  if (best.likeness >= 0.6) return scoreOf(best) >= 3.5 ? best : undefined;
  if (size > 4 * signature.length + 40) return undefined;
  return (isInPlace && (isSameTag || size <= 2 * signature.length + 10)) ||
    (isSameTag && size <= 2 * signature.length + 10 && scoreOf(best) >= 3.2)
    ? best
    : undefined;
}

/** Finds an element again by its last text and its surroundings. `likely` has the best first. */
export function relocate(
  index: TextIndex,
  signature: ElementSignature,
): { sure?: Element; likely: Element[] } {
  const all = candidatesAmong(
    index,
    signature,
    placesOf(index, signature.length === 0 ? signature.tag : undefined),
  );
  const wasThere = membersOf(signature.others);
  const twins = all.filter(({ key }) => lineHash(key) === signature.key);
  // A box also gets a new text when old parts leave it or change places, and that is no edit.
  const written = index.pieces.filter(({ text }) => !wasThere(text));
  const isRemnant = ({ start, end, likeness }: Candidate): boolean =>
    likeness < 0.6 &&
    end > start &&
    !written.some((piece) => piece.start >= start && piece.start < end);
  const edited = editedText(
    signature,
    all.filter((one) => !wasThere(one.key) && !isRemnant(one)),
  );
  const sure =
    sameText(signature, twins, edited) ??
    (twins.length < signature.twins || edited?.sides.every((side) => side > 0.5)
      ? edited
      : undefined);

  const likely = all
    .filter(({ likeness, sides }) => likeness > 0.3 || Math.max(...sides) > 0.3)
    .sort((a, b) => 3 * b.likeness + b.setting - 3 * a.likeness - a.setting)
    .reduce<Candidate[]>(
      (kept, next) =>
        kept.length >= 4 || kept.some((one) => overlaps(one, next)) ? kept : [...kept, next],
      [],
    );
  return { sure: sure?.element, likely: likely.map(({ element }) => element) };
}
