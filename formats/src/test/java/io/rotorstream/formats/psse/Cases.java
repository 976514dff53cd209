package io.rotorstream.formats.psse;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A small case in each revision's layout: two units, behind a step-up transformer each. */
final class Cases {
    static final String GENROU = "1 'GENROU' 1 8 0.03 0.4 0.05 6.5 0.5 1.8 1.7 0.3 0.55 0.25 0.2 0.04 0.22 /\n";
    static final String GENSAL = "2 'GENSAL' G1 5 0.05 0.1 3.5 0 1.1 0.7 0.32 0.23 0.15 0.1 0.3 /\n";
    static final String DYR = GENROU + GENSAL + "1 'SEXS' 1 0.1 10 100 0.05 -4 5 /\n";

    static final String STEP_UP = """
            3,1,0,'1 ',1,1,1,0,0,2,'',1
            0,0.02,100
            1.05,0,30
            1,0
            """;

    private Cases() {}

    static String raw(int revision) {
        boolean late = revision >= 34;
        String nreg = revision == 35 ? "0," : "";
        String ratings = late ? "'A/B, LINE'" + ",0".repeat(12) : "0,0,0";
        return (late ? "@!IC,SBASE,REV,XFRRAT,NXFRAT,BASFRQ\n" : "")
                + "0, 100.0, " + revision + ", 0, 1, 50.00 / it's a header\n\n\n"
                + (late ? "GENERAL, THRSHZ=0.0001\nRATING, 1, \"RATE1 \", \" \"\n0 / END\n@! I,'NAME'\n" : "")
                + """
                1,'O'HARE A/1  ',20.0,3,1,1,1,1.03,10.0
                2,'JAMES' BAY  ',13.8,2
                3,'HIGH, WEST',230.0,1
                4 "HIGH EAST" 230.0
                 0 /End of Bus data
                4,'1 ',1,1,1,500,100,20,10,30,-15
                4,'2 ',0,1,1,999,999
                0
                4,'1 ',1,0,50
                0
                """
                + "1,'1 ',400,50,300,-300,1.03,0," + nreg + "600,0.003,0.25,0,0,1,1\n"
                + "2,'g1',150,,,,1.01,," + nreg + "200,,2.3D-1\n0\n"
                + "3,-4,'1 ',0.005,.05,0.1," + ratings + ",0,0,0,0.2,1\n"
                + "3,4,'2 ',0.005,.05,0.1," + ratings + ",0,0,0,0,0\n0\n"
                + (late ? "3,4,'@1',0.0001" + ",0".repeat(12) + ",0,1\n0\n" : "")
                + STEP_UP
                + "2,4,0,'1 ',2,2,1\n0.004,0.12,200\n13.8,0,-30\n241.5\n0\n"
                + "1,1,0,10,'AREA'\n"
                + "0\n".repeat(10)
                + (revision == 35 ? "3,'1',1,0,1,1.1,0.9,0,0,100,'',25,1,1,25\n" : "3,1,0,1,1.1,0.9,0,100,'',25,1,25\n")
                + "0\n0\nQ\n";
    }

    static PsseCase read(Path folder, String raw, String dyr) {
        try {
            return PsseCase.read(
                    Files.writeString(folder.resolve("case.raw"), raw),
                    Files.writeString(folder.resolve("case.dyr"), dyr));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
