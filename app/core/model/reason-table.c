/* Sessions store the names of the reasons and of their fields, so those never change. The words
 * may. The fields are in the order of the conversions that take them. */
#include "app/core/model/reason-table.h"

#include <glib/gi18n.h>

/* clang-format off */
#define NUMBER(name) { name, SB_REASON_NUMBER }
#define TEXT(name) { name, SB_REASON_TEXT }
#define FIELD(name, type) { name, SB_REASON_##type }
#define WRITE_FIELDS \
  { FIELD ("parameter", KEYS), TEXT ("store"), FIELD ("old", VALUE), FIELD ("new", NEW_VALUE), \
    TEXT ("unit") }
/* clang-format on */

const SbReasonInfo sb_reason_table[] = {
  { "text", "%s", { TEXT ("text") } },

  /* The link and who answers on it */
  { "pty-hung-up", N_ ("The pseudo-terminal was hung up; start the simulator again.") },
  { "simulator-unplugged", N_ ("The simulated adapter was unplugged; plug it in again.") },
  { "adapter-gone",
    N_ ("The adapter at %s is gone; check its cable and plug it in again."),
    { TEXT ("path") } },
  { "interface-gone",
    N_ ("%s went down or was unplugged; plug the adapter in and bring it up again."),
    { TEXT ("interface") } },
  { "rate-needs-root",
    N_ ("%s runs at another rate, and only root can set it to %s; run: %s"),
    { TEXT ("interface"), TEXT ("bitrate"), TEXT ("command") } },
  { "interface-needs-root",
    N_ ("%s is down, and only root can bring it up; run: %s"),
    { TEXT ("interface"), TEXT ("command") } },
  { "link-back", N_ ("The link is back.") },
  { "silent", N_ ("no longer answers; check its power and wiring.") },
  { "turned-foreign", N_ ("an unsupported device now answers on its ID; scan again.") },
  { "answers-again", N_ ("answers again.") },
  { "heard-again", N_ ("is heard again.") },
  { "not-heard", N_ ("is no longer heard.") },
  { "heard-foreign", N_ ("is an unsupported device, so its samples so far may be wrong.") },
  { "protocol-assumed",
    N_ ("its traffic so far fits more than one protocol; %s is assumed."),
    { TEXT ("protocol") } },
  { "no-reply",
    N_ ("%s does not answer. Check its power and wiring."),
    { FIELD ("motor_id", MOTOR), TEXT ("motor_name") } },
  { "cannot-send",
    N_ ("The adapter cannot send to %s. Check the motor’s power, the wiring and the bit rate."),
    { FIELD ("motor_id", MOTOR), TEXT ("motor_name") } },
  { "motor-gone",
    N_ ("%s is no longer on the bus. Scan again."),
    { FIELD ("motor_id", MOTOR), TEXT ("motor_name") } },
  { "id-shared",
    N_ ("Two motors share ID %u. Disconnect one, and give the other a new ID."),
    { NUMBER ("motor_id") } },
  { "id-foreign",
    N_ ("An unsupported device now answers on ID %u. Scan again."),
    { NUMBER ("motor_id") } },
  { "busy",
    N_ ("Nothing was sent, because another job has the bus. Finish or cancel that first.") },

  /* Recognising a unit */
  { "profile-taken-over",
    N_ ("Motor %u: it now has the profile and safety envelope that were stored for this ID."),
    { NUMBER ("motor_id") } },
  { "other-unit", N_ ("Motor %u: this is another unit than last time."), { NUMBER ("motor_id") } },
  { "other-unit-in-joint",
    N_ ("Motor %u: this is another unit than last time. It keeps the joint’s gear ratio and safety "
        "envelope, but not the old unit’s name or results."),
    { NUMBER ("motor_id") } },
  { "unit-in-doubt",
    N_ ("Motor %u: too few replies came to recognise it, so it is taken for another unit until the "
        "next scan."),
    { NUMBER ("motor_id") } },
  { "profile-open-ended",
    N_ ("Motor %u: %s ends without a line end. Its last line was read as %s=%s."),
    { NUMBER ("motor_id"), TEXT ("path"), TEXT ("bound"), TEXT ("value") } },
  { "registry-unsaved", N_ ("Motors cannot be recognised in a later run.") },
  { "duplicate-id",
    N_ ("Duplicate ID: two motors of different protocols have ID %u. They work, but are easily "
        "mixed up."),
    { NUMBER ("motor_id") } },

  /* Faults */
  { "faults", N_ ("reports a fault: %s."), { FIELD ("faults", FAULTS) } },
  { "faults-gone", N_ ("its faults have cleared.") },
  { "cleared", N_ ("The faults are cleared.") },
  { "not-cleared",
    N_ ("Not cleared: %s. A fault stays for as long as its cause does."),
    { FIELD ("faults", FAULTS) } },

  /* Stops */
  { "stop", N_ ("Stopping every identified motor.") },
  { "stop-unavailable", N_ ("STOP is unavailable while only listening. Nothing was sent.") },
  { "stopped", N_ ("stopped.") },
  { "one-of-two-stopped",
    N_ ("one of the two motors on this ID reads as stopped; look at the other.") },
  { "escalated", N_ ("not seen to slow down, so it is being switched off.") },
  { "stop-unreachable", N_ ("the link is lost, so the stop cannot reach it. Cut its power.") },
  { "stop-unconfirmed", N_ ("no reading confirms that it has stopped. Cut its power.") },
  { "still-turning", N_ ("still turning at %.0f °/s. Cut its power."), { NUMBER ("speed_dps") } },

  /* Restarts and positions */
  { "restart", N_ ("told to restart.") },
  { "restarted", N_ ("restarted: %s."), { FIELD ("evidence", EVIDENCE) } },
  { "restarted-as-asked", N_ ("restarted as requested: %s."), { FIELD ("evidence", EVIDENCE) } },
  { "silent-as-asked", N_ ("silent, as expected during the requested restart.") },
  { "evidence", N_ ("Evidence of the restart: %s."), { FIELD ("evidence", EVIDENCE) } },
  { "position-lost", N_ ("its position is unknown, because it may have lost count of its turns.") },
  { "position-confirmed", N_ ("its position is confirmed as %.1f°."), { NUMBER ("position_deg") } },
  { "other-unit-answers",
    N_ ("Another motor now answers on ID %u, so nothing was checked."),
    { NUMBER ("motor_id") } },
  { "not-back",
    N_ ("The motor has not come back. If its ID or rate was changed, scan for it again.") },
  { "no-witness",
    N_ ("This motor has no value that could witness a restart, and nothing else shows one.") },
  { "restart-ignored", N_ ("The motor has not restarted. Try again, or cycle its power.") },
  { "ram-kept", N_ ("The motor has kept its RAM, so it was not restarted. Switch its power off and "
                    "on again.") },
  { "witness-left",
    N_ ("%s could not be put back, and may be %s until the next restart."),
    { FIELD ("parameter", KEYS), FIELD ("value", VALUE), TEXT ("unit") } },
  { "maybe-restarted", N_ ("The motor does not answer, so it may have restarted.") },
  { "test-void", N_ ("The test of this motor is void.") },

  /* Commands and switches */
  { "armed", N_ ("armed.") },
  { "disarmed", N_ ("disarmed.") },
  { "follow",
    N_ ("Follow a changing target, within %.4g° of %.1f°."),
    { NUMBER ("window_deg"), NUMBER ("from_deg") } },
  { "torque",
    N_ ("Apply %.6g A. The drive’s own limits do not hold, and a free shaft keeps speeding up."),
    { NUMBER ("current_a") } },
  { "torque-assumed",
    N_ ("Apply %.6g A, or half of that if the series is %s. The drive’s own limits do not hold, "
        "and a free shaft keeps speeding up."),
    { NUMBER ("current_a"), TEXT ("series") } },
  { "torque-unscaled",
    N_ ("Apply %.6g A, by a scale that is assumed. The drive’s own limits do not hold, and a free "
        "shaft keeps speeding up."),
    { NUMBER ("current_a") } },
  { "power",
    N_ ("Apply an open-loop output of %.0f. The drive’s own limits do not hold."),
    { NUMBER ("power") } },
  { "speed", N_ ("Turn at %.6g °/s."), { NUMBER ("speed_dps") } },
  { "move",
    N_ ("Move from %.1f° to %.1f°: a travel of %+.1f°, at up to %.4g °/s."),
    { NUMBER ("from_deg"), NUMBER ("to_deg"), NUMBER ("travel_deg"), NUMBER ("cap_dps") } },
  { "command-ended", N_ ("its command has ended.") },
  { "enabled", N_ ("enabled.") },
  { "enable-needless", N_ ("nothing was sent, because this drive wakes at any motion command.") },
  { "switched-off", N_ ("switched off.") },
  { "brake-applied", N_ ("brake applied.") },
  { "brake-released", N_ ("brake released.") },
  { "may-sleep",
    N_ ("Cannot keep this computer awake (%s). Do not let it sleep while a motor runs."),
    { TEXT ("system_message") } },
  { "being-driven", N_ ("The motor is being driven. Stop it first.") },
  { "too-hot",
    N_ ("The motor is at %.0f °C, above its safety envelope’s %.6g °C. Let it cool."),
    { NUMBER ("temperature_c"), NUMBER ("limit_c") } },
  { "position-unknown",
    N_ ("The joint’s position is unknown, because its drive may have lost count of its turns. "
        "Confirm it on the Drive page, or with “servobench-cli position”.") },
  { "at-travel-end",
    N_ ("The motor is at the edge of its safety envelope, whose %s is %.6g°. Drive it the other "
        "way."),
    { FIELD ("bound", KEYS), NUMBER ("limit_deg") } },
  { "at-limit",
    N_ ("The motor is at the edge of the drive’s own angle limits, which end at %.6g°. Drive it "
        "the other way."),
    { NUMBER ("limit_deg") } },
  { "no-angle", N_ ("The motor does not tell its angle, so the travel is unknown.") },

  /* What follows from a trip or a warning */
  { "told-to-stop", N_ ("told to stop.") },
  { "no-longer-armed", N_ ("no longer armed.") },
  { "was-stopped", N_ ("The motor was told to stop.") },
  { "only-watched", N_ ("It is only being watched, so it is sent nothing.") },

  /* And why */
  { "over-speed",
    N_ ("It is at %.4g °/s, outside its safety envelope, whose max-speed is %.6g °/s."),
    { NUMBER ("speed_dps"), NUMBER ("limit_dps") } },
  { "over-current",
    N_ ("It is at %.4g A, outside its safety envelope, whose max-current is %.6g A."),
    { NUMBER ("current_a"), NUMBER ("limit_a") } },
  { "over-temperature",
    N_ ("It is at %.4g °C, outside its safety envelope, whose max-temperature is %.6g °C."),
    { NUMBER ("temperature_c"), NUMBER ("limit_c") } },
  { "hidden-speed",
    N_ ("It turns faster than it reports, and than its safety envelope’s max-speed.") },
  { "blind-near-speed", N_ ("Replies were lost as it neared its safety envelope’s max-speed.") },
  { "outside-travel",
    N_ ("It is at %.4g°, outside its safety envelope, whose %s is %.6g°."),
    { NUMBER ("position_deg"), FIELD ("bound", KEYS), NUMBER ("limit_deg") } },
  { "outside-limits",
    N_ ("It is at %.4g°, outside the drive’s own angle limits, which end at %.6g°."),
    { NUMBER ("position_deg"), NUMBER ("limit_deg") } },
  { "leaving-travel",
    N_ ("It was about to leave its safety envelope, whose %s is %.6g°."),
    { FIELD ("bound", KEYS), NUMBER ("limit_deg") } },
  { "leaving-limits",
    N_ ("It was about to leave the drive’s own angle limits, which end at %.6g°."),
    { NUMBER ("limit_deg") } },
  { "left-window",
    N_ ("It has left the test’s travel window of ±%.4g°."),
    { NUMBER ("window_deg") } },
  { "against-speed", N_ ("It runs the wrong way, against its speed command.") },
  { "away-from-target", N_ ("It runs the wrong way, away from its target.") },
  { "does-not-turn", N_ ("It does not turn.") },
  { "command-dropped", N_ ("It has dropped its command, and may have restarted.") },
  { "command-unanswered", N_ ("It did not answer its command.") },
  { "turns-lost", N_ ("It has lost count of its turns, and may have restarted.") },
  { "readings-ceased", N_ ("Its readings have ceased, and it may have restarted.") },
  { "silent-in-test", N_ ("It fell silent during the test, and may have restarted.") },
  { "has-restarted", N_ ("The motor restarted: %s."), { FIELD ("evidence", EVIDENCE) } },
  { "has-fault", N_ ("It reports a fault: %s."), { FIELD ("faults", FAULTS) } },
  { "id-taken", N_ ("Another device answers on its ID.") },
  { "link-lost", N_ ("The link was lost.") },
  { "bus-restarted", N_ ("The bus was restarted.") },
  { "profile-changed", N_ ("Its profile was changed.") },
  { "guard-gone", N_ ("The guard process is gone.") },
  { "program-frozen", N_ ("This program was frozen.") },

  /* Writes */
  { "write-read-back", N_ ("%s in %s, %s → %s: read back."), WRITE_FIELDS },
  { "write-saved", N_ ("%s in %s, %s → %s: saved and read back."), WRITE_FIELDS },
  { "write-unverified", N_ ("%s in %s, %s → %s: accepted, but unverified: it cannot be read back."),
    WRITE_FIELDS },
  { "write-failed", N_ ("%s in %s, %s → %s: failed: it did not take."), WRITE_FIELDS },
  { "write-unknown", N_ ("%s in %s, %s → %s: unknown: it was sent, but not confirmed."),
    WRITE_FIELDS },
  { "value-found", N_ ("The motor has %s."), { FIELD ("value", VALUE), TEXT ("unit") } },
  { "old-last-written", N_ ("The old value is the one last written.") },
  { "unlimited", N_ ("%s stands for no limit."), { FIELD ("value", VALUE), TEXT ("unit") } },
  { "old-presumed", N_ ("The old value is presumed.") },
  { "cap-lent",
    N_ ("%s in RAM is %.6g °/s for the move."),
    { FIELD ("parameter", KEYS), NUMBER ("speed_dps") } },
  { "cap-returned",
    N_ ("%s in RAM is put back to %.6g °/s."),
    { FIELD ("parameter", KEYS), NUMBER ("speed_dps") } },
  { "cap-left",
    N_ ("%s in RAM could not be put back to %.6g °/s after the move. Set it again, or cycle the "
        "power."),
    { FIELD ("parameter", KEYS), NUMBER ("speed_dps") } },
  { "trial-gains-left",
    N_ ("The first gains could not be put back, so the motor may be running on trial gains. Set %s "
        "in RAM, or switch its power off and on to get the gains in ROM, which were not touched."),
    { FIELD ("gains", KEYS) } },
  { "did-not-take", N_ ("Did not take: %s."), { FIELD ("parameters", KEYS) } },
  { "not-confirmed", N_ ("Not confirmed: %s."), { FIELD ("parameters", KEYS) } },
  { "took", N_ ("Took: %s."), { FIELD ("parameters", KEYS) } },
  { "reads-back-other", N_ ("The motor acknowledged the write, but reads back another value.") },
  { "write-refused", N_ ("The motor refused the write.") },
  { "reply-differs", N_ ("The motor answered with other values than it was sent.") },
  { "save-refused", N_ ("The motor refused to save.") },
  { "trials-undone", N_ ("The save may have undone trial values in RAM.") },

  /* Checks after a restart */
  { "survived",
    N_ ("%s survived the restart: %s."),
    { FIELD ("parameter", KEYS), FIELD ("saved", VALUE), TEXT ("unit") } },
  { "lost",
    N_ ("%s did not survive the restart: it is %s, not %s."),
    { FIELD ("parameter", KEYS), FIELD ("found", VALUE), FIELD ("saved", VALUE), TEXT ("unit") } },
  { "replaced",
    N_ ("%s is now %s, not %s: ROM holds one limit for both directions."),
    { FIELD ("parameter", KEYS), FIELD ("found", VALUE), FIELD ("saved", VALUE), TEXT ("unit") } },
  { "unchecked",
    N_ ("%s could not be read after the restart, so it is unchecked."),
    { FIELD ("parameter", KEYS) } },

  /* Any wizard */
  { "wizard-cancelled", N_ ("Cancelled; nothing was changed.") },
  { "wizard-left", N_ ("The wizard was left before its end.") },

  /* Calibration */
  { "calibration-sent", N_ ("told to calibrate its encoder.") },
  { "calibrated", N_ ("The motor reports that its calibration succeeded.") },
  { "calibration-failed", N_ ("The motor reports that its calibration failed.") },
  { "calibrated-with-fault", N_ ("The motor reports a success, but also a fault.") },
  { "calibration-poor",
    N_ ("The motor reports a success, but its ratio is far from %g, so the "
        "calibration is poor."),
    { NUMBER ("best_ratio") } },
  { "calibration-fault",
    N_ ("The calibration ended in a fault: %s."),
    { FIELD ("faults", FAULTS) } },
  { "calibration-ignored",
    N_ ("The motor neither answered the command nor moved. Check the wiring, and try again.") },
  { "calibration-ended",
    N_ ("The calibration has ended with no fault. This drive does not report its result.") },
  { "calibration-unseen", N_ ("The motor took the command, but was not seen to move. This drive "
                              "does not report its result.") },
  { "calibration-link-lost", N_ ("The link was lost during the calibration.") },
  { "calibration-overdue",
    N_ ("The motor has not reported the end of its calibration within %d s."),
    { NUMBER ("patience_s") } },
  { "calibration-stopped",
    N_ ("The motor was told to stop; cut its power if the shaft still turns. Its calibration may "
        "be incomplete, so calibrate it again before use.") },
  { "calibration-not-stopped",
    N_ ("The stop is not confirmed: cut the motor’s power. Its calibration may be incomplete, so "
        "calibrate it again before use.") },

  /* The encoder check */
  { "encoder-sound",
    N_ ("The count went round both ways with no jump or dead spot, in steps of %.2f° on average."),
    { NUMBER ("step_deg") } },
  { "encoder-uneven", N_ ("The count does not follow the shaft evenly.") },
  { "encoder-late-reading",
    N_ ("The count jumped on one pass only, which a late reading can cause. Check again.") },
  { "encoder-slip",
    N_ ("The count jumped on one pass only, which a slip of the hand can cause. Check again.") },
  { "encoder-too-fast",
    N_ ("The shaft turned too fast for small flaws to show. Check again, more slowly.") },
  { "encoder-stuck", N_ ("The count did not go round in time. Either the shaft did not turn, or "
                         "the encoder is dead.") },
  { "encoder-turns-lost", N_ ("The drive has lost count of its turns, and may have restarted.") },
  { "no-room-in-travel",
    N_ ("There is no room for a whole turn forwards before its safety envelope ends, at %.6g°. "
        "Check by hand, or allow more travel."),
    { NUMBER ("limit_deg") } },
  { "no-room-in-limits",
    N_ ("There is no room for a whole turn forwards before the drive’s own angle limits end, at "
        "%.6g°. Check by hand, or allow more travel."),
    { NUMBER ("limit_deg") } },
  { "encoder-not-stopped", N_ ("The stop is not confirmed. Cut the motor’s power.") },
  { "encoder-stopped", N_ ("The motor was stopped, and the encoder is not checked.") },
  { "encoder-unchecked", N_ ("The encoder is not checked.") },
  { "encoder-stored", N_ ("What was found is now in the motor’s profile.") },

  /* The zero */
  { "zero-sent-ram", N_ ("sent a new zero for RAM, at %.2f°."), { NUMBER ("position_deg") } },
  { "zero-sent-rom", N_ ("sent a new zero for ROM, at %.2f°."), { NUMBER ("position_deg") } },
  { "zero-refused", N_ ("The motor refused the new zero.") },
  { "zero-in-ram", N_ ("The angle reads as zero. This zero lasts until power-off.") },
  { "zero-ignored", N_ ("The angle does not read as zero. Either the motor ignored the command, or "
                        "the shaft has moved since.") },
  { "zero-stored", N_ ("After the power cycle the angle reads as zero.") },
  { "offset-stored", N_ ("After the power cycle the motor reads back the new offset.") },
  { "zero-not-stored",
    N_ ("After the power cycle the new zero is not in force: the motor did not store it.") },
  { "offset-off-mark", N_ ("The new offset is in force, but the shaft has left its mark. Bring it "
                           "back, and see that the angle reads as zero.") },
  { "off-mark",
    N_ ("The shaft has left its mark. Bring it back, and see that the angle reads as zero.") },
  { "offset-untold", N_ ("This motor does not tell its offset. Read the angle to be sure.") },
  { "no-power-cycle", N_ ("No power cycle was seen.") },
  { "angle-unread", N_ ("The angle could not be read.") },
  { "zero-taken", N_ ("The motor took the new zero. Read its angle to be sure.") },
  { "zero-pending", N_ ("The motor took the new zero, which acts only after a power cycle. Cycle "
                        "its power, and read the angle.") },
  { "zero-unproven", N_ ("The motor took the new zero, but only a power cycle proves that it is "
                         "stored. Cycle its power, and read the angle.") },
  { "zero-unanswered-ram",
    N_ ("The command was not answered, so the zero may be either. Read the angle.") },
  { "zero-unanswered-rom", N_ ("The command was sent once and not answered, so the zero may be "
                               "either. Cycle the power, and read the angle.") },

  /* A change of ID or bit rate */
  { "readdressed",
    N_ ("After its restart the motor answers under its new settings, and keeps its profile.") },
  { "readdressed-into-profile", N_ ("After its restart the motor answers under its new settings, "
                                    "and has the profile that was stored for its new ID.") },
  { "cannot-look", N_ ("The new settings are saved, but the motor cannot be looked for.") },
  { "readdress-lost", N_ ("The motor has not come back under its new settings or its old ones.") },
  { "readdress-ignored",
    N_ ("The motor still answers under its old settings. Either DIP switches set its ID, or its "
        "power stayed on; the new settings remain in ROM.") },
  { "readdress-unsure", N_ ("After its next power cycle, scan every ID and every rate for it.") },
  { "readdress-pending",
    N_ ("The new settings are saved, and act from its next power cycle. Scan for it then.") },

  /* What the wizards measure */
  { "align-ratio", N_ ("Ratio"), { FIELD ("align_ratio", FACT) } },
  { "align-value", N_ ("Calibration value"), { FIELD ("align_value", FACT) } },
  { "phase-order", N_ ("Phase order"), { FIELD ("phase_order", WORD) } },
  { "encoder-bits", N_ ("Width (bits)"), { FIELD ("measured_bits", FACT) } },
  { "count-driven", N_ ("Count, driven forwards"), { FIELD ("direction", WORD) } },
  { "count-by-hand", N_ ("Count, turned clockwise"), { FIELD ("direction", WORD) } },
  { "mounting", N_ ("The encoder is on the"), { FIELD ("mounting", WORD) } },
  { "gear-ratio", N_ ("Gear ratio"), { FIELD ("measured_ratio", FACT) } },
  { "jumps", N_ ("Jumps"), { FIELD ("jumps", FACT) } },
  { "dead-spots", N_ ("Dead spots"), { FIELD ("dead_spots", FACT) } },
  { "angle-before", N_ ("Angle before (°)"), { FIELD ("old_position_deg", FACT) } },
  { "angle-now", N_ ("Angle now (°)"), { FIELD ("position_deg", FACT) } },
  { "old-offset", N_ ("Old offset"), { FIELD ("old_offset", FACT) } },
  { "new-offset", N_ ("New offset"), { FIELD ("new_offset", FACT) } },
  { "restart-evidence", N_ ("Evidence"), { FIELD ("evidence", WORD) } },
  { "new-id", N_ ("New ID"), { FIELD ("new_id", FACT) } },
  { "new-bitrate", N_ ("Bit rate"), { FIELD ("new_bitrate", FACT) } },

  /* Files */
  { "disk-slow", N_ ("The disk does not keep up with the recording.") },
  { "session-failed",
    N_ ("Cannot use the session %s: %s."),
    { TEXT ("path"), FIELD ("errno", ERRNO) } },
  { "database-failed",
    N_ ("Cannot use the session %s: %s."),
    { TEXT ("path"), TEXT ("sqlite_message") } },
  { "session-damaged",
    N_ ("%s is damaged or cut short. Copy it again from where it was recorded."),
    { TEXT ("path") } },
  { "folder-locked", N_ ("Another program is writing to %s. Try again."), { TEXT ("path") } },
  { "cannot-make-folder",
    N_ ("Cannot make the folder %s: %s."),
    { TEXT ("path"), FIELD ("errno", ERRNO) } },
  { NULL },
};

const SbReasonInfo *
sb_reason_info_find (const char *name)
{
  for (const SbReasonInfo *info = sb_reason_table; info->name != NULL; info++)
    if (g_strcmp0 (info->name, name) == 0)
      return info;
  return NULL;
}
