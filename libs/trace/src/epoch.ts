/** From 2000 to 2100. A number outside these years in every unit may as well count from a boot, so it is not guessed. */
export const EARLIEST_EPOCH = 946_684_800;
export const LATEST_EPOCH = 4_102_444_800;
