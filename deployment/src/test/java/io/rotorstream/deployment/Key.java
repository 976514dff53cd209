package io.rotorstream.deployment;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** A new key in a PKCS #12 store, and its self-signed certificate for 127.0.0.1 in a PEM file. */
record Key(Path store, String password, Path certificate) {
    static Key make(Path folder, String name) throws IOException, GeneralSecurityException {
        var key = new Key(folder.resolve(name + ".p12"), UUID.randomUUID().toString(), folder.resolve(name + ".crt"));
        List<String> command = new ArrayList<>(List.of(Project.jdkProgram("keytool"), "-genkeypair", "-keyalg", "EC"));
        command.addAll(List.of("-alias", name, "-dname", "CN=" + name, "-ext", "san=ip:127.0.0.1"));
        command.addAll(List.of("-keystore", key.store.toString(), "-storepass:env", "PASSWORD"));
        Program.start(folder, Map.of("PASSWORD", key.password), command).result();

        byte[] encoded = KeyStore.getInstance(key.store.toFile(), key.password.toCharArray())
                .getCertificate(name)
                .getEncoded();
        Files.writeString(
                key.certificate,
                "-----BEGIN CERTIFICATE-----\n%s\n-----END CERTIFICATE-----\n"
                        .formatted(Base64.getMimeEncoder().encodeToString(encoded)));
        return key;
    }
}
