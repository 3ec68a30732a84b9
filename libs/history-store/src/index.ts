export { PackedHistories } from './packed-histories';
export { SavedFleet } from './saved-fleet';
export { MOST_BYTES_A_SECOND, SavingPace } from './saving-pace';
