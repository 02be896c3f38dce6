// A table with a row for each request.

import type * as z from "zod";
import { LIMITS } from "../../base/limits.js";
import { quantity, TIME_LIMIT } from "../../base/quantity.js";
import { roundTime } from "../../base/time.js";
import { isUnit } from "../../base/units.js";
import { keepingLastFile } from "../../system/file-stamp.js";
import { List, type ListKind, type ListRow } from "../../table/list.js";
import { ListFile } from "../../table/list-file.js";
import { deadline } from "../keys/network-keys.js";

export interface ListedRequest {
  time: number;
  vehicle: string;
  file: string;
  /** In seconds from its time. */
  deadline: number | undefined;
  line: number;
}

export interface RequestTable {
  rows: ListedRequest[];
  warnings: string[];
}

type Role = "time" | "vehicle" | "file" | "deadline";

const REQUESTS: ListKind<Role> = {
  usual: {
    time: [/^(t|time|timestamp|requesttime|requestedat|wantedat)$/, /^(at|when|start(time)?)$/],
    vehicle: [/^(vehicle|veh|car)(id|name)?$/, /^(node|user|client|host|requester)(id|name)?$/],
    file: [/^file(id|name)?$/, /^(content|item|object|video|movie)(id|name)?$/],
    deadline: [/^deadline$/, /^(timeout|maxdelay|ttl)$/],
  },
  numeric: ["time", "deadline"],
  isUnit: (text) => isUnit(text, "time"),
  example: "time,vehicle,file,deadline",
  things: "requests",
  most: LIMITS.requests,
};

const moment = quantity("time", TIME_LIMIT);

function read(path: string): RequestTable {
  const file = new ListFile(path, LIMITS.requestListBytes, "content.requests");
  const list = new List(file, REQUESTS);
  const missing = (["time", "vehicle", "file"] as const).filter((role) => list.columns[role] === undefined);
  if (missing.length > 0) throw list.lacks(...missing);
  if (list.rows.length === 0) throw file.refuse(undefined, "has no row of a request");

  const secondsIn = (row: ListRow, role: Role, rule: z.ZodType<number, number | string>): number | undefined => {
    const written = list.quantity(row, role);
    if (written === undefined) return undefined;
    const { data, error } = rule.safeParse(written);
    if (error) throw file.refuse(row.line, `${role}: ${error.issues[0].message}`);
    return roundTime(data);
  };
  const given = <Value>(row: ListRow, role: Role, value: Value | undefined): Value => {
    if (value === undefined) throw file.refuse(row.line, `${role}: is missing`);
    return value;
  };
  const rows = list.rows.map((row) => ({
    time: given(row, "time", secondsIn(row, "time", moment)),
    vehicle: given(row, "vehicle", list.text(row, "vehicle")),
    file: given(row, "file", list.text(row, "file")),
    deadline: secondsIn(row, "deadline", deadline),
    line: row.line,
  }));
  return { rows, warnings: file.warnings };
}

/** The last table that was read is kept, since every replication of a sweep needs it. */
export const readRequestTable: (path: string) => RequestTable = keepingLastFile(read);
