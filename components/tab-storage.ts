function unlessRefused<T>(work: () => T): T | null {
  try {
    return work();
  } catch {
    return null;
  }
}

/** Outlasts a reload, but not the tab. A browser may refuse it, and then nothing is kept. */
export const tabStorage = {
  get: (name: string) => unlessRefused(() => sessionStorage.getItem(name)),
  set: (name: string, value: string) => unlessRefused(() => sessionStorage.setItem(name, value)),
  remove: (name: string) => unlessRefused(() => sessionStorage.removeItem(name)),
};
