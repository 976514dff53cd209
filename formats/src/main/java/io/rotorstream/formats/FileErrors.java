package io.rotorstream.formats;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.ZipException;

/** Says in a user's words why a file could not be read. */
public final class FileErrors {
    private FileErrors() {}

    public static BadInputException unreadable(Path file, IOException cause) {
        return new BadInputException(file + ": " + reason(file, cause), cause);
    }

    private static String reason(Path file, IOException cause) {
        if (cause instanceof NoSuchFileException) {
            return "there is no such file";
        } else if (cause instanceof AccessDeniedException) {
            return "permission to read it is denied";
        } else if (Files.isDirectory(file)) {
            return "this is a folder, not a file";
        } else if (cause instanceof EOFException) {
            return "the file is cut short";
        } else if (cause instanceof ZipException) {
            return "the compressed data is damaged (" + cause.getMessage() + ")";
        }
        return "cannot be read: " + cause.getMessage();
    }
}
