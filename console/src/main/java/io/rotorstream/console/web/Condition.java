package io.rotorstream.console.web;

import io.rotorstream.schemas.Alarm;

/** What an alarm is about. It can be raised and cleared many times, and it is what gets shelved. */
record Condition(String generator, String kind, String channel) {
    static Condition of(Alarm alarm) {
        return new Condition(alarm.getGenerator(), alarm.getKind(), alarm.getChannel());
    }
}
