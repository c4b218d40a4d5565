// What this app adds to the field form.

import "./incident.js";
import "./readings.js";
