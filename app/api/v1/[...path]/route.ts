import { respond } from "../../respond";
import { dispatch } from "../dispatch";

const route = respond(dispatch);

export { route as DELETE, route as GET, route as PATCH, route as POST, route as PUT };
