<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE module PUBLIC "-//Checkstyle//DTD Checkstyle Configuration 1.3//EN" "https://checkstyle.org/dtds/configuration_1_3.dtd">
<!-- Mistakes and dead code. Layout is left to Prettier. -->
<module name="Checker">
  <module name="FileLength"><property name="max" value="400" /></module>
  <module name="TreeWalker">
    <module name="AvoidStarImport" />
    <module name="ConstantName" />
    <module name="CovariantEquals" />
    <module name="DefaultComesLast" />
    <module name="EmptyCatchBlock" />
    <module name="EmptyStatement" />
    <module name="EqualsHashCode" />
    <module name="FallThrough" />
    <module name="LocalVariableName" />
    <module name="MemberName" />
    <module name="MissingOverride" />
    <module name="MissingSwitchDefault" />
    <module name="ModifiedControlVariable" />
    <module name="ModifierOrder" />
    <module name="NeedBraces" />
    <module name="OneTopLevelClass" />
    <module name="RedundantImport" />
    <module name="SimplifyBooleanExpression" />
    <module name="SimplifyBooleanReturn" />
    <module name="StringLiteralEquality" />
    <module name="TodoComment" />
    <module name="TypeName" />
    <module name="UnusedImports" />
    <module name="UnusedLocalVariable" />
    <module name="UpperEll" />
  </module>
</module>
