export async function runMemberImport(importId: string): Promise<void> {
  throw new Error(importId);
}
