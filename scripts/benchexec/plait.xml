<?xml version="1.0"?>
<!DOCTYPE benchmark PUBLIC "+//IDN sosy-lab.org//DTD BenchExec benchmark 2.3//EN" "https://www.sosy-lab.org/benchexec/benchmark-2.3.dtd">
<!-- The portfolio and each engine alone on the example problems. Edit <tasks> for other benchmarks. -->
<benchmark tool="scripts.benchexec.plait" timelimit="60s" memlimit="4GB" cpuCores="1">
  <option name="--stats"/>

  <rundefinition name="portfolio"/>
  <rundefinition name="noodle"><option name="--engine">noodle</option></rundefinition>
  <rundefinition name="rcp"><option name="--engine">rcp</option></rundefinition>
  <rundefinition name="bounded"><option name="--engine">bounded</option></rundefinition>
  <rundefinition name="cost"><option name="--engine">cost</option></rundefinition>
  <rundefinition name="unfold"><option name="--engine">unfold</option></rundefinition>
  <rundefinition name="adt"><option name="--engine">adt</option></rundefinition>

  <tasks name="examples">
    <include>../../benchmarks/*.smt2</include>
  </tasks>

  <columns>
    <column title="winner">winner</column>
  </columns>
</benchmark>
