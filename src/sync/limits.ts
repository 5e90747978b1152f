/** The largest request, and the largest state, as compact JSON. */
export const MAX_BYTES = 16 * 1024 * 1024
/** How many arrays and objects may lie inside one another in a state. */
export const MAX_DEPTH = 100
