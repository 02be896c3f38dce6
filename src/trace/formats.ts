import type { TraceFormat } from "../scenario/scenario.js";
import { bonnmotion } from "./formats/bonnmotion.js";
import { cabspotting } from "./formats/cabspotting.js";
import { contactPlan } from "./formats/contacts/contact-plan.js";
import { contacts } from "./formats/contacts/contacts.js";
import { haggle } from "./formats/contacts/haggle.js";
import { oneContacts } from "./formats/contacts/one-contacts.js";
import { sociopatterns } from "./formats/contacts/sociopatterns.js";
import type { Format } from "./formats/format.js";
import { geolife } from "./formats/geolife.js";
import { gpx } from "./formats/gpx.js";
import { highd } from "./formats/highd.js";
import { ngsim } from "./formats/ngsim.js";
import { ns2 } from "./formats/ns2.js";
import { oneMovement } from "./formats/one-movement.js";
import { pneuma } from "./formats/pneuma.js";
import { porto } from "./formats/porto.js";
import { rome } from "./formats/rome.js";
import { sumo } from "./formats/sumo.js";
import { sumoCsv } from "./formats/sumo-csv.js";
import { sumoFcd } from "./formats/sumo-fcd.js";
import { tDrive } from "./formats/t-drive.js";
import { table } from "./formats/table.js";
import { wkt } from "./formats/wkt.js";

/** A file is read in the first format that it certainly fits. */
export const FORMATS: Record<TraceFormat, Format> = {
  sumo,
  gpx,
  "sumo-fcd": sumoFcd,
  ns2,
  "one-contacts": oneContacts,
  "contact-plan": contactPlan,
  bonnmotion,
  "one-movement": oneMovement,
  "sumo-csv": sumoCsv,
  ngsim,
  highd,
  porto,
  pneuma,
  geolife,
  cabspotting,
  "t-drive": tDrive,
  rome,
  wkt,
  contacts,
  haggle,
  sociopatterns,
  table,
};
