package io.rotorstream.formats.c37118;

/** CRC-CCITT: polynomial 0x1021, starting from 0xFFFF. */
final class Crc {
    static final char START = 0xFFFF;
    private static final int POLYNOMIAL = 0x1021;
    private static final char[] OF_BYTE = new char[256];

    /** x^(8n) modulo the polynomial: the effect of n further bytes on the register. */
    private static final char[] SHIFT = new char[Message.MAX_BYTES + 1];

    static {
        for (int value = 0; value < OF_BYTE.length; value++) {
            OF_BYTE[value] = multiply((char) (value << 8), (char) 0x100);
        }
        SHIFT[0] = 1;
        for (int n = 1; n < SHIFT.length; n++) {
            SHIFT[n] = update(SHIFT[n - 1], (byte) 0);
        }
    }

    private Crc() {}

    static char update(char register, byte next) {
        return (char) ((register << 8) ^ OF_BYTE[((register >> 8) ^ next) & 0xFF]);
    }

    static char of(byte[] bytes, int length) {
        char register = START;
        for (int i = 0; i < length; i++) {
            register = update(register, bytes[i]);
        }
        return register;
    }

    /** The CRC of a stretch of bytes, in constant time, from a running register before and after it. */
    static char between(char before, char after, int length) {
        return (char) (after ^ multiply((char) (before ^ START), SHIFT[length]));
    }

    private static char multiply(char a, char b) {
        int product = 0;
        for (int bit = 15; bit >= 0; bit--) {
            product = (product & 0x8000) == 0 ? product << 1 : (product << 1) ^ POLYNOMIAL;
            if (((b >> bit) & 1) != 0) {
                product ^= a;
            }
        }
        return (char) product;
    }
}
