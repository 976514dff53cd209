package io.rotorstream.console.web;

import io.rotorstream.formats.kafka.Topics;
import io.rotorstream.schemas.Alarm;
import io.rotorstream.schemas.RecordCodec;
import io.rotorstream.schemas.UndecodableException;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Enters the alarms topic and the console's own in the book. */
final class AlarmListener implements Feed.Listener {
    private final RecordCodec<Alarm> codec = RecordCodec.alarms();
    private final Topics topics;
    private final AlarmBook book;
    private final WatchedFleet fleet;

    AlarmListener(Topics topics, AlarmBook book, WatchedFleet fleet) {
        this.topics = topics;
        this.book = book;
        this.fleet = fleet;
    }

    @Override
    public boolean accept(ConsumerRecord<byte[], byte[]> record) {
        if (record.topic().equals(topics.console())) {
            Optional<Act> act = Act.decode(record.value());
            act.ifPresent(known -> book.apply(known, record.offset()));
            return act.isPresent();
        }
        try {
            Alarm alarm = codec.decode(record.value());
            fleet.admit(alarm.getGenerator());
            book.accept(alarm, record.timestamp());
            return true;
        } catch (UndecodableException e) {
            return false;
        }
    }
}
