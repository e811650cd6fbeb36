/** Who is let in. A rule about somebody's own thing names them, which shows that the row's call can succeed at all. */
export const EVERYONE = ["visitor", "learner", "instructor", "admin"];
export const SIGNED_IN = ["learner", "instructor", "admin"];
export const INSTRUCTORS = ["instructor", "admin"];
export const ADMINS = ["admin"];
export const AUTHOR = ["admin", "author"];
export const READERS = ["admin", "author", "buyer"];
export const BUYER = ["buyer"];
