import type { ReactNode } from "react";
import { Badge } from "@/components/badge";
import { courseLength } from "@/components/course/course-grid";
import { Link } from "@/components/link";
import { Pager } from "@/components/pager";
import { listCoursesToEdit } from "@/lib/courses/authoring";
import { formatMoney } from "@/lib/money/format-money";
import { countOf } from "@/lib/typed-text";
import { orNotFound, pageInstructor, readerLocale, readQuery, type SearchParams } from "../request";
import { createCourseAction } from "./courses/actions";
import { TeachPage } from "./teach-page";
import { TitleForm } from "./title-form";

export const metadata = { title: "Teach" };

export default async function CoursesToEditPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const [account, query, locale] = await Promise.all([
    pageInstructor("/teach"),
    readQuery(searchParams),
    readerLocale(),
  ]);
  const { rows, nextCursor } = await orNotFound(listCoursesToEdit(account, { limit: 50, cursor: query.cursor }));
  return (
    <TeachPage
      title={account.role === "admin" ? "All courses" : "Your courses"}
      lead="A new course is a draft until you publish it."
      notice={query.done && "The course is deleted."}
    >
      <div className="card">
        <TitleForm action={createCourseAction} label="Title of a new course">
          Create course
        </TitleForm>
      </div>
      <ul className="card divide-y divide-line py-2 empty:hidden sm:py-2">
        {rows.map((course) => {
          const { id, title, published, author, product, creditPrice } = course;
          const facts = [
            author.id !== account.id && author.name && `By ${author.name}`,
            courseLength(course),
            product && formatMoney(product, locale),
            creditPrice && countOf(creditPrice, "credit"),
          ];
          return (
            <li key={id} className="flex items-center justify-between gap-4 py-4">
              <div>
                <Link href={`/teach/courses/${id}`} className="link">
                  {title}
                </Link>
                <p className="mt-1 text-sm text-muted">{facts.filter(Boolean).join(" · ")}</p>
              </div>
              <Badge tone={published ? "good" : "warning"}>{published ? "Published" : "Draft"}</Badge>
            </li>
          );
        })}
      </ul>
      <Pager path="/teach" query={query} nextCursor={nextCursor} />
    </TeachPage>
  );
}
