package io.rotorstream.console.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rotorstream.formats.BadInputException;
import org.eclipse.jetty.http.HttpFields;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Nothing here binds or connects. */
class AccessTest {
    @ParameterizedTest
    @ValueSource(strings = {"0.0.0.0", "::", "192.0.2.7"})
    void anywhereButLoopbackNeedsAToken(String host) {
        assertThatThrownBy(() -> Access.of(host, 0, null))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("needs a token");
        assertThat(Access.of(host, 8470, "0123456789abcdef").address().getPort())
                .isEqualTo(8470);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "hunter2", "sixteen with spaces"})
    void aWeakTokenIsRefused(String token) {
        assertThatThrownBy(() -> Access.of("127.0.0.1", 0, token)).hasMessageContaining("16 to 1024");
    }

    @ParameterizedTest
    @ValueSource(strings = {"localhost:1", "LOCALHOST", "127.0.0.1:8470", "[::1]:8470"})
    void loopbackIsKnownByAllItsNames(String host) {
        var headers = HttpFields.build().put("Host", host).put("Origin", "http://" + host);

        assertThatNoException().isThrownBy(() -> Access.loopback(0).admit(headers));
    }

    @ParameterizedTest
    @ValueSource(strings = {"rebound.example:8470", "127.0.0.1.example", "localhost.example:8470", ""})
    void anotherNameForLoopbackIsRefused(String host) {
        var headers = HttpFields.build().put("Host", host).put("Origin", "http://" + host);

        assertThatThrownBy(() -> Access.loopback(0).admit(headers)).hasMessageContaining("only as localhost");
    }
}
