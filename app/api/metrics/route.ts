import { renderMetrics } from "@/lib/monitoring/prometheus";
import { respond } from "../respond";
import { bearerToken } from "../v1/read-request";

export const GET = respond((request) => renderMetrics(bearerToken(request)));
