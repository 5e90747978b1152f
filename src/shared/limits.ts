/** The largest request, and the largest state, as compact JSON. */
export const MAX_BYTES = 16 * 1024 * 1024
/** The largest request that brings a replica back. Across a migration it has three states, and conflicts too. */
export const MAX_RECOVERY_BYTES = 8 * MAX_BYTES
/** The largest attached file. */
export const MAX_ATTACHED_BYTES = 64 * 1024 * 1024
/** How many arrays and objects may lie inside one another in a state. */
export const MAX_DEPTH = 100
