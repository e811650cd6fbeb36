import type { ReactNode } from "react";
import { WorkPage, type WorkPageProps } from "@/components/work-page";

export function TeachPage(props: WorkPageProps): ReactNode {
  return <WorkPage area="Teach" tabs={{ Courses: "/teach", Sales: "/teach/sales" }} {...props} />;
}
