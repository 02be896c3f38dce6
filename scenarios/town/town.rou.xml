<routes>
  <flow id="a" from="A0B0" to="D3E3" begin="0" end="240" period="exp(0.04)"/>
  <flow id="b" from="E3D3" to="B0A0" begin="0" end="240" period="exp(0.04)"/>
  <flow id="c" from="A3A2" to="E1E0" begin="0" end="240" period="exp(0.04)"/>
  <flow id="d" from="E0E1" to="A2A3" begin="0" end="240" period="exp(0.04)"/>
  <flow id="e" from="A1B1" to="D2E2" begin="0" end="240" period="exp(0.03)"/>
</routes>
