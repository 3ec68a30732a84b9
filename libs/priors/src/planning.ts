/** What a prediction takes into account, and how far it reaches. */

/** A station with less of the response than this, and far from the bottleneck, moves no interval noticeably. Judgement. */
export const MINOR_RESPONSE_SHARE = 0.02;

/** Past this multiple of the heaviest load seen, a prediction says how far out it is. Judgement. */
export const FAR_BEYOND_SEEN = 1.5;

/** Windows whose loads are within this ratio share a point of the measured curve, which needs this many. Judgement. */
export const MEASURED_CURVE = { step: 1.15, fewestPoints: 4 };

/** Throughput has levelled off once it is under this share of what it would be had nobody waited. Judgement. */
export const LEVELLED_OFF = 0.85;

/**
 * An arrival rate that missed a target bounds the answer at this share of it. Derived: a rate measured from 1,000
 * arrivals is within 5%, nine times in ten.
 */
export const SHORT_OF_MISSED = 0.95;

/** A what-if that shortens the response by less than this leaves an observed miss standing. Judgement. */
export const TELLING_IMPROVEMENT = 0.05;
