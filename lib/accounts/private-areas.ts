/** Every page at or under these paths needs an account. */
export const PRIVATE_AREAS = ["/account", "/admin", "/buy", "/library", "/teach", "/thank-you"];
