/** What a prediction takes into account, and how far it reaches. */

/** A station with less of the response than this, and far from the bottleneck, moves no interval noticeably. Judgement. */
export const MINOR_RESPONSE_SHARE = 0.02;

/** Past this multiple of the heaviest load seen, a prediction says how far out it is. Judgement. */
export const FAR_BEYOND_SEEN = 1.5;

/** Windows whose loads are within this ratio share a point of the measured curve, which needs this many. Judgement. */
export const MEASURED_CURVE = { step: 1.15, fewestPoints: 4 };

/** Throughput has levelled off once it is under this share of what it would be had nobody waited. Judgement. */
export const LEVELLED_OFF = 0.85;
