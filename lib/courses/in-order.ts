/** The order of courses, of a course's sections, and of a section's lessons. */
export const IN_ORDER = [{ position: "asc" as const }, { id: "asc" as const }];
