package io.rotorstream.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.Map.entry;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    /** Each module, by its package, with those that it builds on. It may also use all that they do. */
    private static final Map<String, List<String>> BUILDS_ON = Map.ofEntries(
            entry("core", List.of()),
            entry("schemas", List.of()),
            entry("broker", List.of()),
            entry("formats", List.of("core", "schemas")),
            entry("operators", List.of("core", "schemas")),
            entry("jobs", List.of("operators", "formats")),
            entry("simulator", List.of("core", "formats")),
            entry("console", List.of("formats")),
            entry("calibration", List.of("formats")),
            entry("studies", List.of("simulator", "console", "calibration")),
            entry("cli", List.of("jobs", "studies", "broker")));

    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("/test-classes/"))
            .importPackages("io.rotorstream");

    @Test
    void everyClassBelongsToAListedModule() {
        classes().should().resideInAnyPackage(packagesOf(BUILDS_ON.keySet())).check(PRODUCT);
    }

    @Test
    void aModuleUsesOnlyWhatItBuildsOn() {
        for (String module : BUILDS_ON.keySet()) {
            Set<String> forbidden = new HashSet<>(BUILDS_ON.keySet());
            forbidden.removeAll(reachableFrom(module));
            forbid("io.rotorstream." + module + "..", packagesOf(forbidden));
        }
    }

    @Test
    void theCoreIsAPlainLibraryOnEjml() {
        classes()
                .that()
                .resideInAPackage("io.rotorstream.core..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("io.rotorstream.core..", "java..", "org.ejml..", "org.jspecify..")
                .check(PRODUCT);
    }

    @Test
    void filtersKnowNoMachinesAndMachinesNoFilters() {
        forbid("io.rotorstream.core.filter..", "io.rotorstream.core.machine..", "io.rotorstream.core.fleet..");
        forbid("io.rotorstream.core.machine..", "io.rotorstream.core.filter..");
    }

    @Test
    void operatorsHoldNoMathematics() {
        forbid("io.rotorstream.operators..", "org.ejml..");
    }

    @Test
    void filesAndTheSimulatorNeedNoFlink() {
        forbid("io.rotorstream.formats..", "org.apache.flink..");
        forbid("io.rotorstream.simulator..", "org.apache.flink..");
    }

    @Test
    void packagesFormNoCycles() {
        slices().matching("io.rotorstream.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    private static void forbid(String user, String... used) {
        noClasses()
                .that()
                .resideInAPackage(user)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(used)
                .check(PRODUCT);
    }

    private static Set<String> reachableFrom(String module) {
        Set<String> reached = new HashSet<>(Set.of(module));
        BUILDS_ON.get(module).forEach(base -> reached.addAll(reachableFrom(base)));
        return reached;
    }

    private static String[] packagesOf(Collection<String> modules) {
        return modules.stream().map(module -> "io.rotorstream." + module + "..").toArray(String[]::new);
    }
}
