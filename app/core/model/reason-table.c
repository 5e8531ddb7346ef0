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
  { "pty-hung-up", N_ ("The pseudo-terminal was closed; start the simulator again.") },
  { "simulator-unplugged", N_ ("The simulated adapter was unplugged; plug it in again.") },
  { "adapter-gone",
    N_ ("The adapter at %s was disconnected; check its cable and plug it in again."),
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
  { "link-back", N_ ("The link is restored.") },
  { "silent", N_ ("No longer answers. Check its power and wiring.") },
  { "turned-foreign", N_ ("An unsupported device now answers on its ID. Scan again.") },
  { "answers-again", N_ ("Answers again.") },
  { "heard-again", N_ ("Replies are seen again.") },
  { "not-heard", N_ ("No replies are seen any more.") },
  { "heard-foreign", N_ ("This is an unsupported device, so its samples so far may be wrong.") },
  { "protocol-assumed",
    N_ ("Its traffic so far fits more than one protocol. Assuming %s."),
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
  { "busy", N_ ("Nothing was sent, because the bus is busy with another task. Finish or cancel "
                "that first.") },

  /* Recognising a unit */
  { "profile-taken-over",
    N_ ("Motor %u: Now uses the profile and safety envelope stored for this ID."),
    { NUMBER ("motor_id") } },
  { "other-unit",
    N_ ("Motor %u: This is a different unit from last time."),
    { NUMBER ("motor_id") } },
  { "other-unit-in-joint",
    N_ ("Motor %u: This is a different unit from last time. It keeps the joint’s gear ratio and "
        "safety envelope, but not the old unit’s name or results."),
    { NUMBER ("motor_id") } },
  { "unit-in-doubt",
    N_ ("Motor %u: Too few replies arrived to recognise it, so it is treated as a different unit "
        "until the next scan."),
    { NUMBER ("motor_id") } },
  { "profile-open-ended",
    N_ ("Motor %u: %s ends without a newline. Its last line was read as %s=%s."),
    { NUMBER ("motor_id"), TEXT ("path"), TEXT ("bound"), TEXT ("value") } },
  { "registry-unsaved", N_ ("Motors will not be recognised next time.") },
  { "duplicate-id",
    N_ ("Duplicate ID: two motors of different protocols have ID %u. They work, but are easily "
        "mixed up."),
    { NUMBER ("motor_id") } },

  /* Faults */
  { "faults", N_ ("Reported a fault (%s)."), { FIELD ("faults", FAULTS) } },
  { "faults-gone", N_ ("No longer reports a fault.") },
  { "cleared", N_ ("The faults are cleared.") },
  { "not-cleared",
    N_ ("Not cleared: %s. A fault remains until its cause is fixed."),
    { FIELD ("faults", FAULTS) } },

  /* Stops */
  { "stop", N_ ("Stopping every identified motor.") },
  { "stop-unavailable", N_ ("STOP is unavailable while only listening. Nothing was sent.") },
  { "stopped", N_ ("Stopped.") },
  { "one-of-two-stopped",
    N_ ("One of the two motors on this ID reports that it has stopped. Check the other one.") },
  { "escalated", N_ ("No slowdown was seen, so it is being switched off.") },
  { "stop-unreachable", N_ ("The link is lost, so the stop cannot reach it. Cut its power.") },
  { "stop-unconfirmed", N_ ("No reading confirms that it has stopped. Cut its power.") },
  { "still-turning", N_ ("Still turning at %.0f °/s. Cut its power."), { NUMBER ("speed_dps") } },

  /* Restarts and positions */
  { "restart", N_ ("Restart command sent.") },
  { "restarted", N_ ("Restarted (%s)."), { FIELD ("evidence", EVIDENCE) } },
  { "restarted-as-asked", N_ ("Restarted as requested (%s)."), { FIELD ("evidence", EVIDENCE) } },
  { "silent-as-asked", N_ ("Not answering, as expected during the requested restart.") },
  { "evidence", N_ ("The restart was detected because %s."), { FIELD ("evidence", EVIDENCE) } },
  { "position-lost", N_ ("Its position is unknown, because it may have lost count of its turns.") },
  { "position-confirmed", N_ ("Position confirmed as %.1f°."), { NUMBER ("position_deg") } },
  { "other-unit-answers",
    N_ ("A different motor now answers on ID %u, so nothing was checked."),
    { NUMBER ("motor_id") } },
  { "not-back",
    N_ ("The motor has not come back. If its ID or bit rate was changed, scan for it again.") },
  { "no-witness", N_ ("There is no way to detect whether this motor has restarted.") },
  { "restart-ignored", N_ ("The motor has not restarted. Try again, or cycle its power.") },
  { "ram-kept", N_ ("The motor still has its RAM values, so it has not restarted. Switch its power "
                    "off and on again.") },
  { "witness-left",
    N_ ("%s could not be restored, and may be %s until the next restart."),
    { FIELD ("parameter", KEYS), FIELD ("value", VALUE), TEXT ("unit") } },
  { "maybe-restarted", N_ ("The motor does not answer, so it may have restarted.") },
  { "test-void", N_ ("The test result is not valid.") },

  /* Commands and switches */
  { "armed", N_ ("Armed.") },
  { "disarmed", N_ ("Disarmed.") },
  { "follow",
    N_ ("Follow a changing target, within %.4g° of %.1f°."),
    { NUMBER ("window_deg"), NUMBER ("from_deg") } },
  { "torque",
    N_ ("Apply %.6g A. The drive’s own limits do not apply, and a free shaft keeps speeding up."),
    { NUMBER ("current_a") } },
  { "torque-assumed",
    N_ ("Apply %.6g A, or half of that if the series is %s. The drive’s own limits do not apply, "
        "and a free shaft keeps speeding up."),
    { NUMBER ("current_a"), TEXT ("series") } },
  { "torque-unscaled",
    N_ ("Apply %.6g A, using an assumed current scale. The drive’s own limits do not apply, and a "
        "free shaft keeps speeding up."),
    { NUMBER ("current_a") } },
  { "power",
    N_ ("Apply an open-loop output of %.0f. The drive’s own limits do not apply."),
    { NUMBER ("power") } },
  { "speed", N_ ("Turn at %.6g °/s."), { NUMBER ("speed_dps") } },
  { "move",
    N_ ("Move from %.1f° to %.1f°: a travel of %+.1f°, at up to %.4g °/s."),
    { NUMBER ("from_deg"), NUMBER ("to_deg"), NUMBER ("travel_deg"), NUMBER ("cap_dps") } },
  { "command-ended", N_ ("The command has ended.") },
  { "enabled", N_ ("Enabled.") },
  { "enable-needless", N_ ("Nothing was sent, because any motion command enables this drive.") },
  { "switched-off", N_ ("Switched off.") },
  { "brake-applied", N_ ("Brake applied.") },
  { "brake-released", N_ ("Brake released.") },
  { "may-sleep",
    N_ ("Cannot keep this computer awake (%s). Do not let it sleep while a motor runs."),
    { TEXT ("system_message") } },
  { "being-driven", N_ ("The motor is being driven. Stop it first.") },
  { "too-hot",
    N_ ("The motor is at %.0f °C, above the safety envelope’s limit of %.6g °C. Let it cool."),
    { NUMBER ("temperature_c"), NUMBER ("limit_c") } },
  { "position-unknown",
    N_ ("The joint’s position is unknown, because its drive may have lost count of its turns. "
        "Confirm it in the Tune view, under Move, or with “servobench-cli position”.") },
  { "at-travel-end",
    N_ ("The motor is at the edge of its safety envelope: the %s is %.6g°. Move it the other way."),
    { FIELD ("bound", KEYS), NUMBER ("limit_deg") } },
  { "at-limit",
    N_ ("The motor is at the drive’s own angle limit of %.6g°. Move it the other way."),
    { NUMBER ("limit_deg") } },
  { "no-angle", N_ ("The motor does not report its angle, so the travel is unknown.") },

  /* What follows from a trip or a warning */
  { "told-to-stop", N_ ("Stop command sent.") },
  { "no-longer-armed", N_ ("No longer armed.") },
  { "was-stopped", N_ ("The motor was told to stop.") },
  { "only-watched", N_ ("It is only being monitored, so no stop was sent.") },

  /* And why */
  { "over-speed",
    N_ ("The speed reached %.4g °/s, above the safety envelope’s max-speed of %.6g °/s."),
    { NUMBER ("speed_dps"), NUMBER ("limit_dps") } },
  { "over-current",
    N_ ("The current reached %.4g A, above the safety envelope’s max-current of %.6g A."),
    { NUMBER ("current_a"), NUMBER ("limit_a") } },
  { "over-temperature",
    N_ ("The temperature reached %.4g °C, above the safety envelope’s max-temperature of %.6g °C."),
    { NUMBER ("temperature_c"), NUMBER ("limit_c") } },
  { "hidden-speed",
    N_ ("The motor is turning faster than it reports, above the safety envelope’s max-speed.") },
  { "blind-near-speed",
    N_ ("Replies were lost as the motor approached the safety envelope’s max-speed.") },
  { "outside-travel",
    N_ ("The angle reached %.4g°, outside the safety envelope: the %s is %.6g°."),
    { NUMBER ("position_deg"), FIELD ("bound", KEYS), NUMBER ("limit_deg") } },
  { "outside-limits",
    N_ ("The angle reached %.4g°, beyond the drive’s own angle limit of %.6g°."),
    { NUMBER ("position_deg"), NUMBER ("limit_deg") } },
  { "leaving-travel",
    N_ ("The motor was about to leave its safety envelope: the %s is %.6g°."),
    { FIELD ("bound", KEYS), NUMBER ("limit_deg") } },
  { "leaving-limits",
    N_ ("The motor was about to pass the drive’s own angle limit of %.6g°."),
    { NUMBER ("limit_deg") } },
  { "left-window",
    N_ ("The motor has left the test’s travel window of ±%.4g°."),
    { NUMBER ("window_deg") } },
  { "against-speed", N_ ("The motor is turning the wrong way, against its speed command.") },
  { "away-from-target", N_ ("The motor is turning the wrong way, away from its target.") },
  { "does-not-turn", N_ ("The motor does not turn.") },
  { "command-dropped", N_ ("The motor has dropped its command, and may have restarted.") },
  { "command-unanswered", N_ ("The motor did not answer its command.") },
  { "turns-lost", N_ ("The motor has lost count of its turns, and may have restarted.") },
  { "readings-ceased", N_ ("No more readings arrive, so the motor may have restarted.") },
  { "silent-in-test", N_ ("The motor stopped answering during the test, and may have restarted.") },
  { "has-restarted", N_ ("The motor restarted: %s."), { FIELD ("evidence", EVIDENCE) } },
  { "has-fault", N_ ("The motor reports a fault (%s)."), { FIELD ("faults", FAULTS) } },
  { "id-taken", N_ ("Another device answers on its ID.") },
  { "link-lost", N_ ("The link was lost.") },
  { "bus-restarted", N_ ("The bus was restarted.") },
  { "profile-changed", N_ ("Its profile was changed.") },
  { "guard-gone", N_ ("The safety guard process has ended.") },
  { "program-frozen", N_ ("Servobench stopped responding for a moment.") },

  /* Writes */
  { "write-read-back", N_ ("%s in %s: %s → %s (read back)."), WRITE_FIELDS },
  { "write-saved", N_ ("%s in %s: %s → %s (saved and read back)."), WRITE_FIELDS },
  { "write-unverified",
    N_ ("%s in %s: %s → %s (accepted, but unverified: it cannot be read back)."), WRITE_FIELDS },
  { "write-failed", N_ ("%s in %s: %s → %s (failed: not applied)."), WRITE_FIELDS },
  { "write-unknown", N_ ("%s in %s: %s → %s (unknown: sent, but not confirmed)."), WRITE_FIELDS },
  { "value-found", N_ ("The motor’s value is %s."), { FIELD ("value", VALUE), TEXT ("unit") } },
  { "old-last-written", N_ ("The old value is the one last written.") },
  { "unlimited", N_ ("%s stands for no limit."), { FIELD ("value", VALUE), TEXT ("unit") } },
  { "witness", N_ ("This only serves to detect a restart.") },
  { "old-presumed", N_ ("The old value is presumed.") },
  { "cap-lent",
    N_ ("%s in RAM is set to %.6g °/s for the move."),
    { FIELD ("parameter", KEYS), NUMBER ("speed_dps") } },
  { "cap-returned",
    N_ ("%s in RAM is restored to %.6g °/s."),
    { FIELD ("parameter", KEYS), NUMBER ("speed_dps") } },
  { "cap-left",
    N_ ("%s in RAM could not be restored to %.6g °/s after the move. Set it again, or cycle the "
        "power."),
    { FIELD ("parameter", KEYS), NUMBER ("speed_dps") } },
  { "trial-gains-left",
    N_ ("The original gains could not be restored, so the motor may still have trial gains. Set %s "
        "in RAM, or cycle its power to load the unchanged gains from ROM."),
    { FIELD ("gains", KEYS) } },
  { "did-not-take", N_ ("Not applied: %s."), { FIELD ("parameters", KEYS) } },
  { "not-confirmed", N_ ("Not confirmed: %s."), { FIELD ("parameters", KEYS) } },
  { "took", N_ ("Applied: %s."), { FIELD ("parameters", KEYS) } },
  { "reads-back-other",
    N_ ("The motor acknowledged the write, but reads back a different value.") },
  { "write-refused", N_ ("The motor refused the write.") },
  { "reply-differs", N_ ("The motor’s reply has different values from those that were sent.") },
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
    N_ ("%s could not be read after the restart, so it was not checked."),
    { FIELD ("parameter", KEYS) } },

  /* Any wizard */
  { "wizard-cancelled", N_ ("Cancelled; nothing was changed.") },
  { "wizard-left", N_ ("The wizard was closed before it finished.") },

  /* Calibration */
  { "calibration-sent", N_ ("Encoder calibration started.") },
  { "calibrated", N_ ("The motor reports that its calibration succeeded.") },
  { "calibration-failed", N_ ("The motor reports that its calibration failed.") },
  { "calibrated-with-fault", N_ ("The motor reports success, but also a fault.") },
  { "calibration-poor",
    N_ ("The motor reports success, but its ratio is far from %g, so the calibration is poor."),
    { NUMBER ("best_ratio") } },
  { "calibration-fault",
    N_ ("The calibration ended in a fault: %s."),
    { FIELD ("faults", FAULTS) } },
  { "calibration-ignored",
    N_ ("The motor neither answered the command nor moved. Check the wiring, and try again.") },
  { "calibration-ended",
    N_ ("The calibration has ended with no fault. This drive does not report its result.") },
  { "calibration-unseen", N_ ("The motor accepted the command, but did not appear to move. This "
                              "drive does not report its result.") },
  { "calibration-link-lost", N_ ("The link was lost during the calibration.") },
  { "calibration-overdue",
    N_ ("The motor did not report the end of its calibration within %d s."),
    { NUMBER ("patience_s") } },
  { "calibration-stopped",
    N_ ("The motor was told to stop; cut its power if the shaft still turns. Its calibration may "
        "be incomplete, so calibrate it again before use.") },
  { "calibration-not-stopped",
    N_ ("The stop is not confirmed: cut the motor’s power. Its calibration may be incomplete, so "
        "calibrate it again before use.") },

  /* The encoder check */
  { "encoder-sound",
    N_ ("The encoder made a full turn each way with no jump or dead spot, in steps of %.2f° on "
        "average."),
    { NUMBER ("step_deg") } },
  { "encoder-uneven", N_ ("The encoder does not follow the shaft evenly.") },
  { "encoder-late-reading",
    N_ ("The encoder jumped on one pass only, which a late reading can cause. Check again.") },
  { "encoder-slip",
    N_ ("The encoder jumped on one pass only, which a slip of the hand can cause. Check again.") },
  { "encoder-too-fast",
    N_ ("The shaft turned too fast for small flaws to show. Check again, more slowly.") },
  { "encoder-stuck", N_ ("The encoder did not complete a turn in time. Either the shaft did not "
                         "turn, or the encoder is dead.") },
  { "encoder-turns-lost", N_ ("The drive has lost count of its turns, and may have restarted.") },
  { "no-room-in-travel",
    N_ ("There is no room for a full turn forwards: the safety envelope ends at %.6g°. Check by "
        "hand, or allow more travel."),
    { NUMBER ("limit_deg") } },
  { "no-room-in-limits",
    N_ ("There is no room for a full turn forwards: the drive’s own angle limit is %.6g°. Check by "
        "hand, or allow more travel."),
    { NUMBER ("limit_deg") } },
  { "encoder-not-stopped", N_ ("The stop is not confirmed. Cut the motor’s power.") },
  { "encoder-stopped", N_ ("The motor was stopped, and the encoder was not checked.") },
  { "encoder-unchecked", N_ ("The encoder was not checked.") },
  { "encoder-stored", N_ ("The results were saved to the motor’s profile.") },

  /* The zero */
  { "zero-sent-ram", N_ ("New zero sent to RAM, at %.2f°."), { NUMBER ("position_deg") } },
  { "zero-sent-rom", N_ ("New zero sent to ROM, at %.2f°."), { NUMBER ("position_deg") } },
  { "zero-refused", N_ ("The motor refused the new zero.") },
  { "zero-in-ram", N_ ("The angle reads as zero. This zero lasts until power-off.") },
  { "zero-ignored", N_ ("The angle does not read as zero. Either the motor ignored the command, or "
                        "the shaft has moved since.") },
  { "zero-stored", N_ ("After the power cycle the angle reads as zero.") },
  { "offset-stored", N_ ("After the power cycle the motor reads back the new offset.") },
  { "zero-not-stored",
    N_ ("After the power cycle the new zero is not in effect: the motor did not store it.") },
  { "offset-off-mark", N_ ("The new offset is in effect, but the shaft has left its mark. Bring it "
                           "back, and check that the angle reads as zero.") },
  { "off-mark",
    N_ ("The shaft has left its mark. Bring it back, and check that the angle reads as zero.") },
  { "offset-untold", N_ ("This motor does not report its offset. Read the angle to be sure.") },
  { "no-power-cycle", N_ ("No power cycle was detected.") },
  { "angle-unread", N_ ("The angle could not be read.") },
  { "zero-taken", N_ ("The motor accepted the new zero. Read its angle to be sure.") },
  { "zero-pending", N_ ("The motor accepted the new zero, which takes effect only after a power "
                        "cycle. Cycle its power, and read the angle.") },
  { "zero-unproven", N_ ("The motor accepted the new zero, but only a power cycle proves that it "
                         "is stored. Cycle its power, and read the angle.") },
  { "zero-unanswered-ram", N_ ("The command was not answered, so the zero may be the old or the "
                               "new one. Read the angle.") },
  { "zero-unanswered-rom", N_ ("The command was sent once and not answered, so the zero may be the "
                               "old or the new one. Cycle the power, and read the angle.") },

  /* A change of ID or bit rate */
  { "readdressed", N_ ("The motor has restarted with its new settings, and keeps its profile.") },
  { "readdressed-into-profile", N_ ("The motor has restarted with its new settings, and uses the "
                                    "profile stored for its new ID.") },
  { "cannot-look", N_ ("The new settings are saved, but Servobench cannot search for the motor.") },
  { "readdress-lost", N_ ("The motor does not answer with its new settings or its old ones.") },
  { "readdress-ignored",
    N_ ("The motor still answers with its old settings. Either DIP switches set its ID, or its "
        "power stayed on. The new settings remain in ROM.") },
  { "readdress-unsure", N_ ("After its next power cycle, scan all IDs and bit rates to find it.") },
  { "readdress-pending", N_ ("The new settings are saved, and take effect at the next power cycle. "
                             "Scan for the motor then.") },

  /* What the wizards measure */
  { "align-ratio", N_ ("Ratio"), { FIELD ("align_ratio", FACT) } },
  { "align-value", N_ ("Calibration value"), { FIELD ("align_value", FACT) } },
  { "phase-order", N_ ("Phase order"), { FIELD ("phase_order", WORD) } },
  { "encoder-bits", N_ ("Resolution (bits)"), { FIELD ("measured_bits", FACT) } },
  { "count-driven", N_ ("Count when driven forwards"), { FIELD ("direction", WORD) } },
  { "count-by-hand", N_ ("Count when turned clockwise"), { FIELD ("direction", WORD) } },
  { "mounting", N_ ("Encoder location"), { FIELD ("mounting", WORD) } },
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
  { "disk-slow", N_ ("The disk cannot keep up with the recording.") },
  { "session-failed",
    N_ ("Cannot use the session %s: %s."),
    { TEXT ("path"), FIELD ("errno", ERRNO) } },
  { "database-failed",
    N_ ("Cannot use the session %s: %s."),
    { TEXT ("path"), TEXT ("sqlite_message") } },
  { "session-damaged",
    N_ ("%s is damaged or incomplete. Copy it again from where it was recorded."),
    { TEXT ("path") } },
  { "folder-locked", N_ ("Another program is writing to %s. Try again."), { TEXT ("path") } },
  { "cannot-make-folder",
    N_ ("Cannot create the folder %s: %s."),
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
