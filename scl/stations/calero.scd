<?xml version="1.0" encoding="UTF-8"?>
<SCL xmlns="http://www.iec.ch/61850/2003/SCL" version="2007" revision="B" release="4">
  <Header id="twinline" toolID="twinline" nameStructure="IEDName"/>
  <Substation name="S">
    <VoltageLevel name="HV" nomFreq="60" numPhases="3">
      <Voltage unit="V" multiplier="k">230</Voltage>
      <Bay name="Busbar">
        <ConnectivityNode name="Bus" pathName="S/HV/Busbar/Bus"/>
      </Bay>
      <Bay name="Circuit1">
        <LNode iedName="S1" ldInst="LD0" lnClass="PDIS" lnInst="1"/>
        <LNode iedName="S1" ldInst="LD0" lnClass="PDIS" lnInst="2"/>
        <LNode iedName="S1" ldInst="LD0" lnClass="PDIS" lnInst="3"/>
        <LNode iedName="S1" ldInst="LD0" lnClass="PTOC" lnInst="1"/>
        <LNode iedName="S1" ldInst="LD0" lnClass="PTRC" lnInst="1"/>
        <LNode iedName="S1" ldInst="LD0" lnClass="RFLO" lnInst="1"/>
        <ConductingEquipment name="QA1" type="CBR">
          <LNode iedName="MU_S1" ldInst="MU01" lnClass="XCBR" lnInst="1"/>
          <Terminal connectivityNode="S/HV/Busbar/Bus" substationName="S" voltageLevelName="HV" bayName="Busbar" cNodeName="Bus"/>
          <Terminal connectivityNode="S/HV/Circuit1/Breaker" substationName="S" voltageLevelName="HV" bayName="Circuit1" cNodeName="Breaker"/>
          <SubEquipment name="A" phase="A"><LNode iedName="MU_S1" ldInst="MU01" lnClass="XCBR" lnInst="2"/></SubEquipment>
          <SubEquipment name="B" phase="B"><LNode iedName="MU_S1" ldInst="MU01" lnClass="XCBR" lnInst="3"/></SubEquipment>
          <SubEquipment name="C" phase="C"><LNode iedName="MU_S1" ldInst="MU01" lnClass="XCBR" lnInst="4"/></SubEquipment>
        </ConductingEquipment>
        <ConductingEquipment name="BC1" type="CTR">
          <Terminal connectivityNode="S/HV/Circuit1/Breaker" substationName="S" voltageLevelName="HV" bayName="Circuit1" cNodeName="Breaker"/>
          <Terminal connectivityNode="S/HV/Circuit1/Line" substationName="S" voltageLevelName="HV" bayName="Circuit1" cNodeName="Line"/>
          <SubEquipment name="A" phase="A"><LNode iedName="MU_S1" ldInst="MU01" lnClass="TCTR" lnInst="1"/></SubEquipment>
          <SubEquipment name="B" phase="B"><LNode iedName="MU_S1" ldInst="MU01" lnClass="TCTR" lnInst="2"/></SubEquipment>
          <SubEquipment name="C" phase="C"><LNode iedName="MU_S1" ldInst="MU01" lnClass="TCTR" lnInst="3"/></SubEquipment>
          <SubEquipment name="N" phase="N"><LNode iedName="MU_S1" ldInst="MU01" lnClass="TCTR" lnInst="4"/></SubEquipment>
        </ConductingEquipment>
        <ConductingEquipment name="BA1" type="VTR">
          <Terminal connectivityNode="S/HV/Busbar/Bus" substationName="S" voltageLevelName="HV" bayName="Busbar" cNodeName="Bus"/>
          <SubEquipment name="A" phase="A"><LNode iedName="MU_S1" ldInst="MU01" lnClass="TVTR" lnInst="1"/></SubEquipment>
          <SubEquipment name="B" phase="B"><LNode iedName="MU_S1" ldInst="MU01" lnClass="TVTR" lnInst="2"/></SubEquipment>
          <SubEquipment name="C" phase="C"><LNode iedName="MU_S1" ldInst="MU01" lnClass="TVTR" lnInst="3"/></SubEquipment>
          <SubEquipment name="N" phase="N"><LNode iedName="MU_S1" ldInst="MU01" lnClass="TVTR" lnInst="4"/></SubEquipment>
        </ConductingEquipment>
        <ConductingEquipment name="QC1" type="DIS">
          <LNode iedName="MU_S1" ldInst="MU01" lnClass="XSWI" lnInst="1"/>
          <Terminal connectivityNode="S/HV/Circuit1/Line" substationName="S" voltageLevelName="HV" bayName="Circuit1" cNodeName="Line"/>
          <Terminal connectivityNode="S/HV/Circuit1/grounded" substationName="S" voltageLevelName="HV" bayName="Circuit1" cNodeName="grounded"/>
        </ConductingEquipment>
        <ConnectivityNode name="Breaker" pathName="S/HV/Circuit1/Breaker"/>
        <ConnectivityNode name="Line" pathName="S/HV/Circuit1/Line"/>
        <ConnectivityNode name="grounded" pathName="S/HV/Circuit1/grounded"/>
      </Bay>
      <Bay name="Circuit2">
        <LNode iedName="S2" ldInst="LD0" lnClass="PDIS" lnInst="1"/>
        <LNode iedName="S2" ldInst="LD0" lnClass="PDIS" lnInst="2"/>
        <LNode iedName="S2" ldInst="LD0" lnClass="PDIS" lnInst="3"/>
        <LNode iedName="S2" ldInst="LD0" lnClass="PTOC" lnInst="1"/>
        <LNode iedName="S2" ldInst="LD0" lnClass="PTRC" lnInst="1"/>
        <LNode iedName="S2" ldInst="LD0" lnClass="RFLO" lnInst="1"/>
        <ConductingEquipment name="QA1" type="CBR">
          <LNode iedName="MU_S2" ldInst="MU01" lnClass="XCBR" lnInst="1"/>
          <Terminal connectivityNode="S/HV/Busbar/Bus" substationName="S" voltageLevelName="HV" bayName="Busbar" cNodeName="Bus"/>
          <Terminal connectivityNode="S/HV/Circuit2/Breaker" substationName="S" voltageLevelName="HV" bayName="Circuit2" cNodeName="Breaker"/>
          <SubEquipment name="A" phase="A"><LNode iedName="MU_S2" ldInst="MU01" lnClass="XCBR" lnInst="2"/></SubEquipment>
          <SubEquipment name="B" phase="B"><LNode iedName="MU_S2" ldInst="MU01" lnClass="XCBR" lnInst="3"/></SubEquipment>
          <SubEquipment name="C" phase="C"><LNode iedName="MU_S2" ldInst="MU01" lnClass="XCBR" lnInst="4"/></SubEquipment>
        </ConductingEquipment>
        <ConductingEquipment name="BC1" type="CTR">
          <Terminal connectivityNode="S/HV/Circuit2/Breaker" substationName="S" voltageLevelName="HV" bayName="Circuit2" cNodeName="Breaker"/>
          <Terminal connectivityNode="S/HV/Circuit2/Line" substationName="S" voltageLevelName="HV" bayName="Circuit2" cNodeName="Line"/>
          <SubEquipment name="A" phase="A"><LNode iedName="MU_S2" ldInst="MU01" lnClass="TCTR" lnInst="1"/></SubEquipment>
          <SubEquipment name="B" phase="B"><LNode iedName="MU_S2" ldInst="MU01" lnClass="TCTR" lnInst="2"/></SubEquipment>
          <SubEquipment name="C" phase="C"><LNode iedName="MU_S2" ldInst="MU01" lnClass="TCTR" lnInst="3"/></SubEquipment>
          <SubEquipment name="N" phase="N"><LNode iedName="MU_S2" ldInst="MU01" lnClass="TCTR" lnInst="4"/></SubEquipment>
        </ConductingEquipment>
        <ConductingEquipment name="BA1" type="VTR">
          <Terminal connectivityNode="S/HV/Busbar/Bus" substationName="S" voltageLevelName="HV" bayName="Busbar" cNodeName="Bus"/>
          <SubEquipment name="A" phase="A"><LNode iedName="MU_S2" ldInst="MU01" lnClass="TVTR" lnInst="1"/></SubEquipment>
          <SubEquipment name="B" phase="B"><LNode iedName="MU_S2" ldInst="MU01" lnClass="TVTR" lnInst="2"/></SubEquipment>
          <SubEquipment name="C" phase="C"><LNode iedName="MU_S2" ldInst="MU01" lnClass="TVTR" lnInst="3"/></SubEquipment>
          <SubEquipment name="N" phase="N"><LNode iedName="MU_S2" ldInst="MU01" lnClass="TVTR" lnInst="4"/></SubEquipment>
        </ConductingEquipment>
        <ConductingEquipment name="QC1" type="DIS">
          <LNode iedName="MU_S2" ldInst="MU01" lnClass="XSWI" lnInst="1"/>
          <Terminal connectivityNode="S/HV/Circuit2/Line" substationName="S" voltageLevelName="HV" bayName="Circuit2" cNodeName="Line"/>
          <Terminal connectivityNode="S/HV/Circuit2/grounded" substationName="S" voltageLevelName="HV" bayName="Circuit2" cNodeName="grounded"/>
        </ConductingEquipment>
        <ConnectivityNode name="Breaker" pathName="S/HV/Circuit2/Breaker"/>
        <ConnectivityNode name="Line" pathName="S/HV/Circuit2/Line"/>
        <ConnectivityNode name="grounded" pathName="S/HV/Circuit2/grounded"/>
      </Bay>
    </VoltageLevel>
  </Substation>
  <Substation name="R">
    <VoltageLevel name="HV" nomFreq="60" numPhases="3">
      <Voltage unit="V" multiplier="k">230</Voltage>
      <Bay name="Busbar">
        <ConnectivityNode name="Bus" pathName="R/HV/Busbar/Bus"/>
      </Bay>
      <Bay name="Circuit1">
        <LNode iedName="R1" ldInst="LD0" lnClass="PDIS" lnInst="1"/>
        <LNode iedName="R1" ldInst="LD0" lnClass="PDIS" lnInst="2"/>
        <LNode iedName="R1" ldInst="LD0" lnClass="PDIS" lnInst="3"/>
        <LNode iedName="R1" ldInst="LD0" lnClass="PTOC" lnInst="1"/>
        <LNode iedName="R1" ldInst="LD0" lnClass="PTRC" lnInst="1"/>
        <LNode iedName="R1" ldInst="LD0" lnClass="RFLO" lnInst="1"/>
        <ConductingEquipment name="QA1" type="CBR">
          <LNode iedName="MU_R1" ldInst="MU01" lnClass="XCBR" lnInst="1"/>
          <Terminal connectivityNode="R/HV/Busbar/Bus" substationName="R" voltageLevelName="HV" bayName="Busbar" cNodeName="Bus"/>
          <Terminal connectivityNode="R/HV/Circuit1/Breaker" substationName="R" voltageLevelName="HV" bayName="Circuit1" cNodeName="Breaker"/>
          <SubEquipment name="A" phase="A"><LNode iedName="MU_R1" ldInst="MU01" lnClass="XCBR" lnInst="2"/></SubEquipment>
          <SubEquipment name="B" phase="B"><LNode iedName="MU_R1" ldInst="MU01" lnClass="XCBR" lnInst="3"/></SubEquipment>
          <SubEquipment name="C" phase="C"><LNode iedName="MU_R1" ldInst="MU01" lnClass="XCBR" lnInst="4"/></SubEquipment>
        </ConductingEquipment>
        <ConductingEquipment name="BC1" type="CTR">
          <Terminal connectivityNode="R/HV/Circuit1/Breaker" substationName="R" voltageLevelName="HV" bayName="Circuit1" cNodeName="Breaker"/>
          <Terminal connectivityNode="R/HV/Circuit1/Line" substationName="R" voltageLevelName="HV" bayName="Circuit1" cNodeName="Line"/>
          <SubEquipment name="A" phase="A"><LNode iedName="MU_R1" ldInst="MU01" lnClass="TCTR" lnInst="1"/></SubEquipment>
          <SubEquipment name="B" phase="B"><LNode iedName="MU_R1" ldInst="MU01" lnClass="TCTR" lnInst="2"/></SubEquipment>
          <SubEquipment name="C" phase="C"><LNode iedName="MU_R1" ldInst="MU01" lnClass="TCTR" lnInst="3"/></SubEquipment>
          <SubEquipment name="N" phase="N"><LNode iedName="MU_R1" ldInst="MU01" lnClass="TCTR" lnInst="4"/></SubEquipment>
        </ConductingEquipment>
        <ConductingEquipment name="BA1" type="VTR">
          <Terminal connectivityNode="R/HV/Busbar/Bus" substationName="R" voltageLevelName="HV" bayName="Busbar" cNodeName="Bus"/>
          <SubEquipment name="A" phase="A"><LNode iedName="MU_R1" ldInst="MU01" lnClass="TVTR" lnInst="1"/></SubEquipment>
          <SubEquipment name="B" phase="B"><LNode iedName="MU_R1" ldInst="MU01" lnClass="TVTR" lnInst="2"/></SubEquipment>
          <SubEquipment name="C" phase="C"><LNode iedName="MU_R1" ldInst="MU01" lnClass="TVTR" lnInst="3"/></SubEquipment>
          <SubEquipment name="N" phase="N"><LNode iedName="MU_R1" ldInst="MU01" lnClass="TVTR" lnInst="4"/></SubEquipment>
        </ConductingEquipment>
        <ConductingEquipment name="QC1" type="DIS">
          <LNode iedName="MU_R1" ldInst="MU01" lnClass="XSWI" lnInst="1"/>
          <Terminal connectivityNode="R/HV/Circuit1/Line" substationName="R" voltageLevelName="HV" bayName="Circuit1" cNodeName="Line"/>
          <Terminal connectivityNode="R/HV/Circuit1/grounded" substationName="R" voltageLevelName="HV" bayName="Circuit1" cNodeName="grounded"/>
        </ConductingEquipment>
        <ConnectivityNode name="Breaker" pathName="R/HV/Circuit1/Breaker"/>
        <ConnectivityNode name="Line" pathName="R/HV/Circuit1/Line"/>
        <ConnectivityNode name="grounded" pathName="R/HV/Circuit1/grounded"/>
      </Bay>
      <Bay name="Circuit2">
        <LNode iedName="R2" ldInst="LD0" lnClass="PDIS" lnInst="1"/>
        <LNode iedName="R2" ldInst="LD0" lnClass="PDIS" lnInst="2"/>
        <LNode iedName="R2" ldInst="LD0" lnClass="PDIS" lnInst="3"/>
        <LNode iedName="R2" ldInst="LD0" lnClass="PTOC" lnInst="1"/>
        <LNode iedName="R2" ldInst="LD0" lnClass="PTRC" lnInst="1"/>
        <LNode iedName="R2" ldInst="LD0" lnClass="RFLO" lnInst="1"/>
        <ConductingEquipment name="QA1" type="CBR">
          <LNode iedName="MU_R2" ldInst="MU01" lnClass="XCBR" lnInst="1"/>
          <Terminal connectivityNode="R/HV/Busbar/Bus" substationName="R" voltageLevelName="HV" bayName="Busbar" cNodeName="Bus"/>
          <Terminal connectivityNode="R/HV/Circuit2/Breaker" substationName="R" voltageLevelName="HV" bayName="Circuit2" cNodeName="Breaker"/>
          <SubEquipment name="A" phase="A"><LNode iedName="MU_R2" ldInst="MU01" lnClass="XCBR" lnInst="2"/></SubEquipment>
          <SubEquipment name="B" phase="B"><LNode iedName="MU_R2" ldInst="MU01" lnClass="XCBR" lnInst="3"/></SubEquipment>
          <SubEquipment name="C" phase="C"><LNode iedName="MU_R2" ldInst="MU01" lnClass="XCBR" lnInst="4"/></SubEquipment>
        </ConductingEquipment>
        <ConductingEquipment name="BC1" type="CTR">
          <Terminal connectivityNode="R/HV/Circuit2/Breaker" substationName="R" voltageLevelName="HV" bayName="Circuit2" cNodeName="Breaker"/>
          <Terminal connectivityNode="R/HV/Circuit2/Line" substationName="R" voltageLevelName="HV" bayName="Circuit2" cNodeName="Line"/>
          <SubEquipment name="A" phase="A"><LNode iedName="MU_R2" ldInst="MU01" lnClass="TCTR" lnInst="1"/></SubEquipment>
          <SubEquipment name="B" phase="B"><LNode iedName="MU_R2" ldInst="MU01" lnClass="TCTR" lnInst="2"/></SubEquipment>
          <SubEquipment name="C" phase="C"><LNode iedName="MU_R2" ldInst="MU01" lnClass="TCTR" lnInst="3"/></SubEquipment>
          <SubEquipment name="N" phase="N"><LNode iedName="MU_R2" ldInst="MU01" lnClass="TCTR" lnInst="4"/></SubEquipment>
        </ConductingEquipment>
        <ConductingEquipment name="BA1" type="VTR">
          <Terminal connectivityNode="R/HV/Busbar/Bus" substationName="R" voltageLevelName="HV" bayName="Busbar" cNodeName="Bus"/>
          <SubEquipment name="A" phase="A"><LNode iedName="MU_R2" ldInst="MU01" lnClass="TVTR" lnInst="1"/></SubEquipment>
          <SubEquipment name="B" phase="B"><LNode iedName="MU_R2" ldInst="MU01" lnClass="TVTR" lnInst="2"/></SubEquipment>
          <SubEquipment name="C" phase="C"><LNode iedName="MU_R2" ldInst="MU01" lnClass="TVTR" lnInst="3"/></SubEquipment>
          <SubEquipment name="N" phase="N"><LNode iedName="MU_R2" ldInst="MU01" lnClass="TVTR" lnInst="4"/></SubEquipment>
        </ConductingEquipment>
        <ConductingEquipment name="QC1" type="DIS">
          <LNode iedName="MU_R2" ldInst="MU01" lnClass="XSWI" lnInst="1"/>
          <Terminal connectivityNode="R/HV/Circuit2/Line" substationName="R" voltageLevelName="HV" bayName="Circuit2" cNodeName="Line"/>
          <Terminal connectivityNode="R/HV/Circuit2/grounded" substationName="R" voltageLevelName="HV" bayName="Circuit2" cNodeName="grounded"/>
        </ConductingEquipment>
        <ConnectivityNode name="Breaker" pathName="R/HV/Circuit2/Breaker"/>
        <ConnectivityNode name="Line" pathName="R/HV/Circuit2/Line"/>
        <ConnectivityNode name="grounded" pathName="R/HV/Circuit2/grounded"/>
      </Bay>
    </VoltageLevel>
  </Substation>
  <Communication>
    <SubNetwork name="ProcessBus" type="8-MMS">
      <ConnectedAP iedName="S1" apName="P1">
        <Address>
          <P type="IP">192.0.2.11</P>
          <P type="IP-SUBNET">255.255.255.0</P>
          <P type="OSI-PSEL">00000001</P>
          <P type="OSI-SSEL">0001</P>
          <P type="OSI-TSEL">0001</P>
        </Address>
        <GSE ldInst="LD0" cbName="Trip">
          <Address>
            <P type="MAC-Address">01-0C-CD-01-00-01</P>
            <P type="APPID">8001</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
          <MinTime unit="s" multiplier="m">2</MinTime>
          <MaxTime unit="s" multiplier="m">1000</MaxTime>
        </GSE>
        <GSE ldInst="LD0" cbName="Pilot">
          <Address>
            <P type="MAC-Address">01-0C-CD-01-00-02</P>
            <P type="APPID">0001</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
          <MinTime unit="s" multiplier="m">2</MinTime>
          <MaxTime unit="s" multiplier="m">1000</MaxTime>
        </GSE>
        <GSE ldInst="LD0" cbName="Request">
          <Address>
            <P type="MAC-Address">01-0C-CD-01-00-03</P>
            <P type="APPID">0002</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
          <MinTime unit="s" multiplier="m">2</MinTime>
          <MaxTime unit="s" multiplier="m">1000</MaxTime>
        </GSE>
        <GSE ldInst="LD0" cbName="ReplyTo2">
          <Address>
            <P type="MAC-Address">01-0C-CD-01-00-04</P>
            <P type="APPID">0003</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
          <MinTime unit="s" multiplier="m">2</MinTime>
          <MaxTime unit="s" multiplier="m">1000</MaxTime>
        </GSE>
        <GSE ldInst="LD0" cbName="Protection">
          <Address>
            <P type="MAC-Address">01-0C-CD-01-00-15</P>
            <P type="APPID">0011</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
          <MinTime unit="s" multiplier="m">2</MinTime>
          <MaxTime unit="s" multiplier="m">1000</MaxTime>
        </GSE>
      </ConnectedAP>
      <ConnectedAP iedName="MU_S1" apName="P1">
        <Address>
          <P type="IP">192.0.2.12</P>
          <P type="IP-SUBNET">255.255.255.0</P>
          <P type="OSI-PSEL">00000001</P>
          <P type="OSI-SSEL">0001</P>
          <P type="OSI-TSEL">0001</P>
        </Address>
        <GSE ldInst="MU01" cbName="Position">
          <Address>
            <P type="MAC-Address">01-0C-CD-01-00-05</P>
            <P type="APPID">0004</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
          <MinTime unit="s" multiplier="m">2</MinTime>
          <MaxTime unit="s" multiplier="m">1000</MaxTime>
        </GSE>
        <SMV ldInst="MU01" cbName="MSVCB01">
          <Address>
            <P type="MAC-Address">01-0C-CD-04-00-01</P>
            <P type="APPID">4001</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
        </SMV>
      </ConnectedAP>
      <ConnectedAP iedName="S2" apName="P1">
        <Address>
          <P type="IP">192.0.2.13</P>
          <P type="IP-SUBNET">255.255.255.0</P>
          <P type="OSI-PSEL">00000001</P>
          <P type="OSI-SSEL">0001</P>
          <P type="OSI-TSEL">0001</P>
        </Address>
        <GSE ldInst="LD0" cbName="Trip">
          <Address>
            <P type="MAC-Address">01-0C-CD-01-00-06</P>
            <P type="APPID">8002</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
          <MinTime unit="s" multiplier="m">2</MinTime>
          <MaxTime unit="s" multiplier="m">1000</MaxTime>
        </GSE>
        <GSE ldInst="LD0" cbName="Pilot">
          <Address>
            <P type="MAC-Address">01-0C-CD-01-00-07</P>
            <P type="APPID">0005</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
          <MinTime unit="s" multiplier="m">2</MinTime>
          <MaxTime unit="s" multiplier="m">1000</MaxTime>
        </GSE>
        <GSE ldInst="LD0" cbName="Request">
          <Address>
            <P type="MAC-Address">01-0C-CD-01-00-08</P>
            <P type="APPID">0006</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
          <MinTime unit="s" multiplier="m">2</MinTime>
          <MaxTime unit="s" multiplier="m">1000</MaxTime>
        </GSE>
        <GSE ldInst="LD0" cbName="ReplyTo1">
          <Address>
            <P type="MAC-Address">01-0C-CD-01-00-09</P>
            <P type="APPID">0007</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
          <MinTime unit="s" multiplier="m">2</MinTime>
          <MaxTime unit="s" multiplier="m">1000</MaxTime>
        </GSE>
        <GSE ldInst="LD0" cbName="Protection">
          <Address>
            <P type="MAC-Address">01-0C-CD-01-00-16</P>
            <P type="APPID">0012</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
          <MinTime unit="s" multiplier="m">2</MinTime>
          <MaxTime unit="s" multiplier="m">1000</MaxTime>
        </GSE>
      </ConnectedAP>
      <ConnectedAP iedName="MU_S2" apName="P1">
        <Address>
          <P type="IP">192.0.2.14</P>
          <P type="IP-SUBNET">255.255.255.0</P>
          <P type="OSI-PSEL">00000001</P>
          <P type="OSI-SSEL">0001</P>
          <P type="OSI-TSEL">0001</P>
        </Address>
        <GSE ldInst="MU01" cbName="Position">
          <Address>
            <P type="MAC-Address">01-0C-CD-01-00-0A</P>
            <P type="APPID">0008</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
          <MinTime unit="s" multiplier="m">2</MinTime>
          <MaxTime unit="s" multiplier="m">1000</MaxTime>
        </GSE>
        <SMV ldInst="MU01" cbName="MSVCB01">
          <Address>
            <P type="MAC-Address">01-0C-CD-04-00-02</P>
            <P type="APPID">4002</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
        </SMV>
      </ConnectedAP>
      <ConnectedAP iedName="R1" apName="P1">
        <Address>
          <P type="IP">192.0.2.15</P>
          <P type="IP-SUBNET">255.255.255.0</P>
          <P type="OSI-PSEL">00000001</P>
          <P type="OSI-SSEL">0001</P>
          <P type="OSI-TSEL">0001</P>
        </Address>
        <GSE ldInst="LD0" cbName="Trip">
          <Address>
            <P type="MAC-Address">01-0C-CD-01-00-0B</P>
            <P type="APPID">8003</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
          <MinTime unit="s" multiplier="m">2</MinTime>
          <MaxTime unit="s" multiplier="m">1000</MaxTime>
        </GSE>
        <GSE ldInst="LD0" cbName="Pilot">
          <Address>
            <P type="MAC-Address">01-0C-CD-01-00-0C</P>
            <P type="APPID">0009</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
          <MinTime unit="s" multiplier="m">2</MinTime>
          <MaxTime unit="s" multiplier="m">1000</MaxTime>
        </GSE>
        <GSE ldInst="LD0" cbName="Request">
          <Address>
            <P type="MAC-Address">01-0C-CD-01-00-0D</P>
            <P type="APPID">000A</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
          <MinTime unit="s" multiplier="m">2</MinTime>
          <MaxTime unit="s" multiplier="m">1000</MaxTime>
        </GSE>
        <GSE ldInst="LD0" cbName="ReplyTo2">
          <Address>
            <P type="MAC-Address">01-0C-CD-01-00-0E</P>
            <P type="APPID">000B</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
          <MinTime unit="s" multiplier="m">2</MinTime>
          <MaxTime unit="s" multiplier="m">1000</MaxTime>
        </GSE>
        <GSE ldInst="LD0" cbName="Protection">
          <Address>
            <P type="MAC-Address">01-0C-CD-01-00-17</P>
            <P type="APPID">0013</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
          <MinTime unit="s" multiplier="m">2</MinTime>
          <MaxTime unit="s" multiplier="m">1000</MaxTime>
        </GSE>
      </ConnectedAP>
      <ConnectedAP iedName="MU_R1" apName="P1">
        <Address>
          <P type="IP">192.0.2.16</P>
          <P type="IP-SUBNET">255.255.255.0</P>
          <P type="OSI-PSEL">00000001</P>
          <P type="OSI-SSEL">0001</P>
          <P type="OSI-TSEL">0001</P>
        </Address>
        <GSE ldInst="MU01" cbName="Position">
          <Address>
            <P type="MAC-Address">01-0C-CD-01-00-0F</P>
            <P type="APPID">000C</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
          <MinTime unit="s" multiplier="m">2</MinTime>
          <MaxTime unit="s" multiplier="m">1000</MaxTime>
        </GSE>
        <SMV ldInst="MU01" cbName="MSVCB01">
          <Address>
            <P type="MAC-Address">01-0C-CD-04-00-03</P>
            <P type="APPID">4003</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
        </SMV>
      </ConnectedAP>
      <ConnectedAP iedName="R2" apName="P1">
        <Address>
          <P type="IP">192.0.2.17</P>
          <P type="IP-SUBNET">255.255.255.0</P>
          <P type="OSI-PSEL">00000001</P>
          <P type="OSI-SSEL">0001</P>
          <P type="OSI-TSEL">0001</P>
        </Address>
        <GSE ldInst="LD0" cbName="Trip">
          <Address>
            <P type="MAC-Address">01-0C-CD-01-00-10</P>
            <P type="APPID">8004</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
          <MinTime unit="s" multiplier="m">2</MinTime>
          <MaxTime unit="s" multiplier="m">1000</MaxTime>
        </GSE>
        <GSE ldInst="LD0" cbName="Pilot">
          <Address>
            <P type="MAC-Address">01-0C-CD-01-00-11</P>
            <P type="APPID">000D</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
          <MinTime unit="s" multiplier="m">2</MinTime>
          <MaxTime unit="s" multiplier="m">1000</MaxTime>
        </GSE>
        <GSE ldInst="LD0" cbName="Request">
          <Address>
            <P type="MAC-Address">01-0C-CD-01-00-12</P>
            <P type="APPID">000E</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
          <MinTime unit="s" multiplier="m">2</MinTime>
          <MaxTime unit="s" multiplier="m">1000</MaxTime>
        </GSE>
        <GSE ldInst="LD0" cbName="ReplyTo1">
          <Address>
            <P type="MAC-Address">01-0C-CD-01-00-13</P>
            <P type="APPID">000F</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
          <MinTime unit="s" multiplier="m">2</MinTime>
          <MaxTime unit="s" multiplier="m">1000</MaxTime>
        </GSE>
        <GSE ldInst="LD0" cbName="Protection">
          <Address>
            <P type="MAC-Address">01-0C-CD-01-00-18</P>
            <P type="APPID">0014</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
          <MinTime unit="s" multiplier="m">2</MinTime>
          <MaxTime unit="s" multiplier="m">1000</MaxTime>
        </GSE>
      </ConnectedAP>
      <ConnectedAP iedName="MU_R2" apName="P1">
        <Address>
          <P type="IP">192.0.2.18</P>
          <P type="IP-SUBNET">255.255.255.0</P>
          <P type="OSI-PSEL">00000001</P>
          <P type="OSI-SSEL">0001</P>
          <P type="OSI-TSEL">0001</P>
        </Address>
        <GSE ldInst="MU01" cbName="Position">
          <Address>
            <P type="MAC-Address">01-0C-CD-01-00-14</P>
            <P type="APPID">0010</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
          <MinTime unit="s" multiplier="m">2</MinTime>
          <MaxTime unit="s" multiplier="m">1000</MaxTime>
        </GSE>
        <SMV ldInst="MU01" cbName="MSVCB01">
          <Address>
            <P type="MAC-Address">01-0C-CD-04-00-04</P>
            <P type="APPID">4004</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
        </SMV>
      </ConnectedAP>
    </SubNetwork>
  </Communication>
  <IED name="S1" desc="Line protection of circuit 1 at bus S" type="Line protection" manufacturer="twinline" configVersion="1" originalSclVersion="2007" originalSclRevision="B" originalSclRelease="4">
    <Private type="twinline">
      <relay xmlns="urn:twinline:scl" version="1" bus="S" circuit="1">
        <network z1_tolerance="0.01" z0_tolerance="0.05">
          <buses name="S"/>
          <buses name="R"/>
          <circuits number="1" from_bus="S" to_bus="R" state="in_service"/>
          <circuits number="2" from_bus="S" to_bus="R" state="in_service"/>
          <sources bus="S" z1_ohm="0.808 11.59" z0_ohm="18.806 79.488"/>
          <sources bus="R" z1_ohm="0.808 11.59" z0_ohm="18.806 79.488"/>
        </network>
        <section circuits="1 2" c1_nf_per_km="9.106957 9.106957" c0_nf_per_km="5.908009 -1.610186 -1.610186 5.908009"/>
        <protection min_current_a="100" charging_a="18.23608487" groups_follow="true" capacitor_vt="false" fuse_failure="true" fast_zone1="true" mutual_compensation="false" mutual_guard="1.35">
          <power_swing out_of_step="false" most_slips="1"/>
          <direction current_reversal="true"/>
          <incremental pickup_a="200"/>
          <differential slope="0.4"/>
          <distance banks_ohm="0" banks_v="132790.5619"/>
          <in_service k0_shift_after_switching="-0.260198033 0.05565126382">
            <zone1 shape="mho" trips="true"/>
            <zone2 shape="mho" trips="true"/>
            <zone3 shape="mho" trips="false"/>
            <earth_fault enabled="true"/>
          </in_service>
          <open k0_shift_after_switching="0 0">
            <zone1 shape="mho" trips="true"/>
            <zone2 shape="mho" trips="true"/>
            <zone3 shape="mho" trips="false"/>
            <earth_fault enabled="true"/>
          </open>
          <earthed k0_shift_after_switching="0 0">
            <zone1 shape="mho" trips="true"/>
            <zone2 shape="mho" trips="true"/>
            <zone3 shape="mho" trips="false"/>
            <earth_fault enabled="true"/>
          </earthed>
          <scheme pilot="pott" channel_delay_s="0" echo="true" weak_infeed_trip="true"/>
          <by_phase shunt_s="0.0001373296762"/>
          <power_balance pickup_a="200"/>
          <synchronism most_difference_pu="0.3" dead_line_delay_ms="0" line_side_vts="false"/>
          <trip tripping="three_pole"/>
        </protection>
        <exchange way="request" reply_timeout_s="0.5" freeze_delay_s="0.02" reference="V1" scale="1"/>
        <reclose/>
      </relay>
    </Private>
    <Services nameLength="64">
      <DynAssociation/>
      <SettingGroups/>
      <GetDirectory/>
      <GetDataObjectDefinition/>
      <GetDataSetValue/>
      <ReadWrite/>
      <ConfDataSet max="20" maxAttributes="256"/>
      <ConfReportControl max="4"/>
      <GetCBValues/>
      <ReportSettings datSet="Dyn" rptID="Dyn" optFields="Dyn" bufTime="Dyn" trgOps="Dyn" intgPd="Dyn"/>
      <FileHandling/>
      <GOOSE max="16"/>
      <ClientServices goose="true" sv="true"/>
      <SupSubscription maxGo="32" maxSv="8"/>
    </Services>
    <AccessPoint name="P1">
      <Server>
        <Authentication/>
        <LDevice inst="LD0">
          <LN0 lnClass="LLN0" inst="" lnType="TL_LLN0_Relay">
            <DataSet name="Trip" desc="Trip and reclose">
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RREC" lnInst="1" doName="OpCls" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RREC" lnInst="1" doName="OpCls" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpIn" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpIn" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpIn" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpIn" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpIn" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpEx" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpEx" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" daName="phsC" fc="ST"/>
            </DataSet>
            <DataSet name="Pilot" desc="To the far end">
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="TxBlk" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="TxBlk" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Opn" lnClass="GGIO" lnInst="1" doName="Ind1" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Opn" lnClass="GGIO" lnInst="1" doName="Ind1" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pwr" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pwr" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pwr" lnClass="GGIO" lnInst="1" doName="AnIn1" daName="mag.f" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Pwr" lnClass="GGIO" lnInst="1" doName="AnIn1" daName="q" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Dtt" lnClass="PSCH" lnInst="1" doName="TxTr" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Dtt" lnClass="PSCH" lnInst="1" doName="TxTr" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Amp" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Amp" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Amp" lnClass="GGIO" lnInst="1" doName="AnIn1" daName="mag.f" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Amp" lnClass="GGIO" lnInst="1" doName="AnIn1" daName="q" fc="MX"/>
            </DataSet>
            <DataSet name="Request" desc="Asks the neighbours for 3I0">
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn1" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn1" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn2" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn2" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn3" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn3" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn4" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn4" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn5" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn5" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="AnIn1" daName="mag.f" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="AnIn1" daName="q" fc="MX"/>
            </DataSet>
            <DataSet name="ReplyTo2" desc="Currents for circuit 2">
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="2" doName="IntIn1" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="2" doName="IntIn1" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="2" doName="IntIn2" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="2" doName="IntIn2" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="2" doName="IntIn3" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="2" doName="IntIn3" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="2" doName="IntIn4" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="2" doName="IntIn4" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="2" doName="A.neut" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="2" doName="A.phsA" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="2" doName="A.phsB" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="2" doName="A.phsC" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Pre" lnClass="MMXU" lnInst="2" doName="A.phsA" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Pre" lnClass="MMXU" lnInst="2" doName="A.phsB" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Pre" lnClass="MMXU" lnInst="2" doName="A.phsC" fc="MX"/>
            </DataSet>
            <DataSet name="Protection" desc="Starts and operations">
              <FCDA ldInst="LD0" lnClass="TVTR" lnInst="1" doName="FuFail" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="TVTR" lnInst="1" doName="FuFail" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="1" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="1" doName="Op" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="1" doName="Op" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="1" doName="Op" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="1" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="2" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="2" doName="Op" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="2" doName="Op" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="2" doName="Op" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="2" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="3" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="3" doName="Op" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="3" doName="Op" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="3" doName="Op" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="3" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Str" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Str" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Str" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Op" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Op" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Op" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Str" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Str" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Str" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Op" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Op" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Op" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Str" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Str" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Str" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Op" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Op" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Op" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTOC" lnInst="1" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTOC" lnInst="1" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTOC" lnInst="1" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTOC" lnInst="1" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTOC" lnInst="1" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSOF" lnInst="1" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSOF" lnInst="1" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="RxPrm1" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="RxPrm1" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="RxBlk1" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="RxBlk1" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="1" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="1" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="1" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="1" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="1" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="2" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="2" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="2" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="2" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="2" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Str" daName="q" fc="ST"/>
            </DataSet>
            <DataSet name="Events" desc="The trip and the location">
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RFLO" lnInst="1" doName="FltDiskm" fc="MX"/>
              <FCDA ldInst="LD0" lnClass="RFLO" lnInst="1" doName="FltR" fc="MX"/>
              <FCDA ldInst="LD0" lnClass="RFLO" lnInst="1" doName="FltLoop" fc="ST"/>
            </DataSet>
            <DataSet name="Scada" desc="Those, and the relay's state">
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RFLO" lnInst="1" doName="FltDiskm" fc="MX"/>
              <FCDA ldInst="LD0" lnClass="RFLO" lnInst="1" doName="FltR" fc="MX"/>
              <FCDA ldInst="LD0" lnClass="RFLO" lnInst="1" doName="FltLoop" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="LLN0" doName="Beh" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="LLN0" doName="Health" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="LPHD" lnInst="1" doName="PhyHealth" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="LPHD" lnInst="1" doName="Sim" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RREC" lnInst="1" doName="AutoRecSt" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RDRE" lnInst="1" doName="RcdMade" fc="ST"/>
            </DataSet>
            <ReportControl name="urcb01" datSet="Events" buffered="false" indexed="false" confRev="1">
              <TrgOps dchg="true" qchg="true" dupd="true" gi="true"/>
              <OptFields seqNum="true" timeStamp="true" dataSet="true" reasonCode="true" dataRef="true" configRef="true"/>
              <RptEnabled max="1"/>
            </ReportControl>
            <ReportControl name="brcb" datSet="Scada" buffered="true" confRev="1">
              <TrgOps dchg="true" qchg="true" dupd="true" gi="true"/>
              <OptFields entryID="true" bufOvfl="true" seqNum="true" timeStamp="true" dataSet="true" reasonCode="true" dataRef="true" configRef="true"/>
              <RptEnabled max="2"/>
            </ReportControl>
            <DOI name="Mod" desc="Mode at start">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
            <Inputs>
              <ExtRef intAddr="VA" iedName="MU_S1" ldInst="MU01" lnClass="TVTR" lnInst="1" doName="VolSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="VB" iedName="MU_S1" ldInst="MU01" lnClass="TVTR" lnInst="2" doName="VolSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="VC" iedName="MU_S1" ldInst="MU01" lnClass="TVTR" lnInst="3" doName="VolSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="IA" iedName="MU_S1" ldInst="MU01" lnClass="TCTR" lnInst="1" doName="AmpSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="IB" iedName="MU_S1" ldInst="MU01" lnClass="TCTR" lnInst="2" doName="AmpSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="IC" iedName="MU_S1" ldInst="MU01" lnClass="TCTR" lnInst="3" doName="AmpSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="Breaker.Pos" iedName="MU_S1" ldInst="MU01" lnClass="XCBR" lnInst="1" doName="Pos" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Breaker.PosA" iedName="MU_S1" ldInst="MU01" lnClass="XCBR" lnInst="2" doName="Pos" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Breaker.PosB" iedName="MU_S1" ldInst="MU01" lnClass="XCBR" lnInst="3" doName="Pos" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Breaker.PosC" iedName="MU_S1" ldInst="MU01" lnClass="XCBR" lnInst="4" doName="Pos" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Breaker.Coil" iedName="MU_S1" ldInst="MU01" lnClass="SCBR" lnInst="1" doName="ColOpn" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Parallel2.IA" iedName="MU_S2" ldInst="MU01" lnClass="TCTR" lnInst="1" doName="AmpSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="Parallel2.IB" iedName="MU_S2" ldInst="MU01" lnClass="TCTR" lnInst="2" doName="AmpSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="Parallel2.IC" iedName="MU_S2" ldInst="MU01" lnClass="TCTR" lnInst="3" doName="AmpSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="Parallel2.Pos" iedName="MU_S2" ldInst="MU01" lnClass="XCBR" lnInst="1" doName="Pos" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Parallel2.EarthPos" iedName="MU_S2" ldInst="MU01" lnClass="XSWI" lnInst="1" doName="Pos" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Parallel2.RemotePos" iedName="MU_R2" ldInst="MU01" lnClass="XCBR" lnInst="1" doName="Pos" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Remote.Opn.phsA" iedName="R1" ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Opn.phsB" iedName="R1" ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Opn.phsC" iedName="R1" ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.IncPrm.phsA" iedName="R1" ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.IncPrm.phsB" iedName="R1" ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.IncPrm.phsC" iedName="R1" ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.CBOpn" iedName="R1" ldInst="LD0" prefix="Opn" lnClass="GGIO" lnInst="1" doName="Ind1" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Prm" iedName="R1" ldInst="LD0" lnClass="PSCH" lnInst="1" doName="TxPrm" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Blk" iedName="R1" ldInst="LD0" lnClass="PSCH" lnInst="1" doName="TxBlk" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.PhsPrm.phsA" iedName="R1" ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.PhsPrm.phsB" iedName="R1" ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.PhsPrm.phsC" iedName="R1" ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.SefPrm.phsA" iedName="R1" ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.SefPrm.phsB" iedName="R1" ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.SefPrm.phsC" iedName="R1" ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.PwrPrm" iedName="R1" ldInst="LD0" prefix="Pwr" lnClass="PSCH" lnInst="1" doName="TxPrm" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Pwr" iedName="R1" ldInst="LD0" prefix="Pwr" lnClass="GGIO" lnInst="1" doName="AnIn1" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Parallel2.BusTrip" iedName="S2" ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpEx" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Trip"/>
              <ExtRef intAddr="Remote.Int.phsA" iedName="R1" ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Int.phsB" iedName="R1" ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Int.phsC" iedName="R1" ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Dtt" iedName="R1" ldInst="LD0" prefix="Dtt" lnClass="PSCH" lnInst="1" doName="TxTr" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.SwgPrm.phsA" iedName="R1" ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.SwgPrm.phsB" iedName="R1" ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.SwgPrm.phsC" iedName="R1" ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.AmpPrm" iedName="R1" ldInst="LD0" prefix="Amp" lnClass="PSCH" lnInst="1" doName="TxPrm" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Amp" iedName="R1" ldInst="LD0" prefix="Amp" lnClass="GGIO" lnInst="1" doName="AnIn1" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Parallel2.Request.Counter" iedName="S2" ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn1" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Request"/>
              <ExtRef intAddr="Parallel2.Request.Inception" iedName="S2" ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn2" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Request"/>
              <ExtRef intAddr="Parallel2.Request.Start" iedName="S2" ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn3" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Request"/>
              <ExtRef intAddr="Parallel2.Request.End" iedName="S2" ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn4" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Request"/>
              <ExtRef intAddr="Parallel2.Request.Age" iedName="S2" ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn5" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Request"/>
              <ExtRef intAddr="Parallel2.Request.Hz" iedName="S2" ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="AnIn1" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Request"/>
              <ExtRef intAddr="Parallel2.Reply.Counter" iedName="S2" ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="1" doName="IntIn1" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo1"/>
              <ExtRef intAddr="Parallel2.Reply.Start" iedName="S2" ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="1" doName="IntIn2" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo1"/>
              <ExtRef intAddr="Parallel2.Reply.End" iedName="S2" ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="1" doName="IntIn3" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo1"/>
              <ExtRef intAddr="Parallel2.Reply.Ref" iedName="S2" ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="1" doName="IntIn4" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo1"/>
              <ExtRef intAddr="Parallel2.Reply.3I0" iedName="S2" ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="1" doName="A.neut" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo1"/>
              <ExtRef intAddr="Parallel2.Reply.IA" iedName="S2" ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="1" doName="A.phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo1"/>
              <ExtRef intAddr="Parallel2.Reply.IB" iedName="S2" ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="1" doName="A.phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo1"/>
              <ExtRef intAddr="Parallel2.Reply.IC" iedName="S2" ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="1" doName="A.phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo1"/>
              <ExtRef intAddr="Parallel2.Reply.PreIA" iedName="S2" ldInst="LD0" prefix="Pre" lnClass="MMXU" lnInst="1" doName="A.phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo1"/>
              <ExtRef intAddr="Parallel2.Reply.PreIB" iedName="S2" ldInst="LD0" prefix="Pre" lnClass="MMXU" lnInst="1" doName="A.phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo1"/>
              <ExtRef intAddr="Parallel2.Reply.PreIC" iedName="S2" ldInst="LD0" prefix="Pre" lnClass="MMXU" lnInst="1" doName="A.phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo1"/>
              <ExtRef intAddr="Parallel2.Trip" iedName="S2" ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Trip"/>
            </Inputs>
            <GSEControl name="Trip" datSet="Trip" confRev="1" type="GOOSE" appID="S1_Trip"/>
            <GSEControl name="Pilot" datSet="Pilot" confRev="1" type="GOOSE" appID="S1_Pilot"/>
            <GSEControl name="Request" datSet="Request" confRev="1" type="GOOSE" appID="S1_Request"/>
            <GSEControl name="ReplyTo2" datSet="ReplyTo2" confRev="1" type="GOOSE" appID="S1_ReplyTo2"/>
            <GSEControl name="Protection" datSet="Protection" confRev="1" type="GOOSE" appID="S1_Protection"/>
            <SettingControl numOfSGs="3" actSG="1" desc="The parallel circuit is 1 in service, 2 open, 3 earthed"/>
          </LN0>
          <LN lnClass="LPHD" inst="1" lnType="TL_LPHD_Relay" desc="The device">
            <DOI name="Sim" desc="Accept simulated frames">
              <DAI name="stVal"><Val>true</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="RREC" inst="1" lnType="TL_RREC" desc="Auto-reclose">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>off</Val></DAI>
            </DOI>
            <DOI name="Rec1Tmms1" desc="Dead time, ms">
              <DAI name="setVal"><Val>500</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>2147483647</Val></DAI>
            </DOI>
            <DOI name="RclTmms" desc="Reclaim time, ms">
              <DAI name="setVal"><Val>5000</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>2147483647</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="RFLO" inst="1" lnType="TL_RFLO" desc="Fault locator"/>
          <LN lnClass="MMXU" inst="1" lnType="TL_MMXU" desc="Measurements"/>
          <LN lnClass="MSQI" inst="1" lnType="TL_MSQI" desc="Sequence quantities"/>
          <LN lnClass="RDRE" inst="1" lnType="TL_RDRE" desc="Fault recorder"/>
          <LN lnClass="TVTR" inst="1" lnType="TL_TVTR_1" desc="The voltage input: its ratings and its fuses">
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
            <DOI name="VRtg" desc="Nominal voltage, primary V between phases">
              <SDI name="setMag"><DAI name="f"><Val>230000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>2000000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN prefix="Pol" lnClass="PTUC" inst="1" lnType="TL_PTUC_Pol1" desc="Open pole and pole discrepancy">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
            <DOI name="OpDlTmms" desc="Its delay, ms">
              <DAI name="setVal"><Val>1000</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>100000</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="RPSB" inst="1" lnType="TL_RPSB_1" desc="Power-swing blocking and out-of-step tripping">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Inc" lnClass="PSCH" inst="1" lnType="TL_PSCH_Inc1" desc="Directional comparison on incremental quantities">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="PDIF" inst="1" lnType="TL_PDIF_1" desc="Line differential, by phase">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>off</Val></DAI>
            </DOI>
            <DOI name="LoSet" desc="Pickup of a phase, primary A">
              <SDI name="setMag"><DAI name="f"><Val>100</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="PDIF" inst="2" lnType="TL_PDIF_2" desc="Line differential, negative sequence">
            <DOI name="LoSet" desc="Pickup of 3I2, primary A">
              <SDI name="setMag"><DAI name="f"><Val>100</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="PDIF" inst="3" lnType="TL_PDIF_3" desc="Line differential, zero sequence">
            <DOI name="LoSet" desc="Pickup of 3I0, primary A">
              <SDI name="setMag"><DAI name="f"><Val>100</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="PDIS" inst="1" lnType="TL_PDIS_1" desc="Zone 1">
            <DOI name="RisLod" desc="Least load, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>70</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000000</Val></DAI></SDI>
            </DOI>
            <DOI name="AngLod" desc="Widest load angle, degrees">
              <SDI name="setMag"><DAI name="f"><Val>35</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>80</Val></DAI></SDI>
            </DOI>
            <DOI name="PoRch" desc="Reach, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">15.61061524</Val><Val sGroup="2">15.61061524</Val><Val sGroup="3">15.61061524</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.0001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
            <DOI name="LinAng" desc="Angle of the reach, degrees">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">82.86114418</Val><Val sGroup="2">82.86114418</Val><Val sGroup="3">82.86114418</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>5</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>90</Val></DAI></SDI>
            </DOI>
            <DOI name="K0Fact" desc="K0, which multiplies 3I0">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">0.556078522</Val><Val sGroup="2">0.556078522</Val><Val sGroup="3">0.3043722454</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100</Val></DAI></SDI>
            </DOI>
            <DOI name="K0FactAng" desc="Its angle, degrees">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">-10.26189304</Val><Val sGroup="2">-10.26189304</Val><Val sGroup="3">-3.996904848</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>-360</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>360</Val></DAI></SDI>
            </DOI>
            <DOI name="OpDlTmms" desc="Delay, ms">
              <DAI name="setVal"><Val sGroup="1">0</Val><Val sGroup="2">0</Val><Val sGroup="3">0</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>60000</Val></DAI>
            </DOI>
            <DOI name="RisGndRch" desc="Resistive reach to earth, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">31.22123048</Val><Val sGroup="2">31.22123048</Val><Val sGroup="3">31.22123048</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="RisPhRch" desc="Resistive reach between phases, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">31.22123048</Val><Val sGroup="2">31.22123048</Val><Val sGroup="3">31.22123048</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="PDIS" inst="2" lnType="TL_PDIS_2" desc="Zone 2">
            <DOI name="PoRch" desc="Reach, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">25.36724976</Val><Val sGroup="2">25.36724976</Val><Val sGroup="3">25.36724976</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.0001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
            <DOI name="LinAng" desc="Angle of the reach, degrees">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">82.86114418</Val><Val sGroup="2">82.86114418</Val><Val sGroup="3">82.86114418</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>5</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>90</Val></DAI></SDI>
            </DOI>
            <DOI name="K0Fact" desc="K0, which multiplies 3I0">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">1.088108426</Val><Val sGroup="2">0.556078522</Val><Val sGroup="3">0.556078522</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100</Val></DAI></SDI>
            </DOI>
            <DOI name="K0FactAng" desc="Its angle, degrees">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">-11.1473278</Val><Val sGroup="2">-10.26189304</Val><Val sGroup="3">-10.26189304</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>-360</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>360</Val></DAI></SDI>
            </DOI>
            <DOI name="OpDlTmms" desc="Delay, ms">
              <DAI name="setVal"><Val sGroup="1">300</Val><Val sGroup="2">300</Val><Val sGroup="3">300</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>60000</Val></DAI>
            </DOI>
            <DOI name="RisGndRch" desc="Resistive reach to earth, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">49</Val><Val sGroup="2">49</Val><Val sGroup="3">49</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="RisPhRch" desc="Resistive reach between phases, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">49</Val><Val sGroup="2">49</Val><Val sGroup="3">49</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="PDIS" inst="3" lnType="TL_PDIS_3" desc="Zone 3, looking backwards">
            <DOI name="PoRch" desc="Reach, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">30.44069972</Val><Val sGroup="2">30.44069972</Val><Val sGroup="3">30.44069972</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.0001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
            <DOI name="LinAng" desc="Angle of the reach, degrees">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">82.86114418</Val><Val sGroup="2">82.86114418</Val><Val sGroup="3">82.86114418</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>5</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>90</Val></DAI></SDI>
            </DOI>
            <DOI name="K0Fact" desc="K0, which multiplies 3I0">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">1.088108426</Val><Val sGroup="2">1.088108426</Val><Val sGroup="3">1.088108426</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100</Val></DAI></SDI>
            </DOI>
            <DOI name="K0FactAng" desc="Its angle, degrees">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">-11.1473278</Val><Val sGroup="2">-11.1473278</Val><Val sGroup="3">-11.1473278</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>-360</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>360</Val></DAI></SDI>
            </DOI>
            <DOI name="OpDlTmms" desc="Delay, ms">
              <DAI name="setVal"><Val sGroup="1">1000</Val><Val sGroup="2">1000</Val><Val sGroup="3">1000</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>60000</Val></DAI>
            </DOI>
            <DOI name="RisGndRch" desc="Resistive reach to earth, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">59.5</Val><Val sGroup="2">59.5</Val><Val sGroup="3">59.5</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="RisPhRch" desc="Resistive reach between phases, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">59.5</Val><Val sGroup="2">59.5</Val><Val sGroup="3">59.5</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="PTOC" inst="1" lnType="TL_PTOC_1" desc="Directional earth-fault overcurrent">
            <DOI name="StrVal" desc="Pickup of 3I0, primary A">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">100</Val><Val sGroup="2">100</Val><Val sGroup="3">100</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
            <DOI name="OpDlTmms" desc="Least delay, ms">
              <DAI name="setVal"><Val sGroup="1">600</Val><Val sGroup="2">600</Val><Val sGroup="3">600</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>60000</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="RDIR" inst="1" lnType="TL_RDIR_1" desc="Direction of earth faults">
            <DOI name="ChrAng" desc="Characteristic angle, degrees">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">82.86114418</Val><Val sGroup="2">82.86114418</Val><Val sGroup="3">82.86114418</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>90</Val></DAI></SDI>
            </DOI>
            <DOI name="PolQty" desc="Polarising quantity">
              <DAI name="setVal"><Val sGroup="1">Negative Sequence Voltage</Val><Val sGroup="2">Negative Sequence Voltage</Val><Val sGroup="3">Negative Sequence Voltage</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="PSOF" inst="1" lnType="TL_PSOF_1" desc="Switch onto fault">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="PSCH" inst="1" lnType="TL_PSCH_1" desc="Pilot scheme"/>
          <LN prefix="Opn" lnClass="GGIO" inst="1" lnType="TL_GGIO_Opn1" desc="This end is open, or has just closed"/>
          <LN prefix="Phs" lnClass="PSCH" inst="1" lnType="TL_PSCH_Phs1" desc="Permissives by phase"/>
          <LN prefix="Sef" lnClass="PSCH" inst="1" lnType="TL_PSCH_Sef1" desc="Directional comparison for high-resistance earth faults">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Pwr" lnClass="PSCH" inst="1" lnType="TL_PSCH_Pwr1" desc="Comparison of the ends' active power">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Pwr" lnClass="GGIO" inst="1" lnType="TL_GGIO_Pwr1" desc="The least active power that this end feeds into the line, in watts"/>
          <LN prefix="Emg" lnClass="PTOC" inst="1" lnType="TL_PTOC_Emg1" desc="Emergency overcurrent">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
            <DOI name="StrVal" desc="Pickup of a phase current, primary A">
              <SDI name="setMag"><DAI name="f"><Val>1897.008027</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.01</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="OpDlTmms" desc="Its delay, ms">
              <DAI name="setVal"><Val>500</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>100000</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Emg" lnClass="PTOC" inst="2" lnType="TL_PTOC_Emg2" desc="Emergency overcurrent, unbalanced">
            <DOI name="StrVal" desc="Pickup of 3I0 or 3I2, primary A">
              <SDI name="setMag"><DAI name="f"><Val>100</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
            <DOI name="OpDlTmms" desc="Its least delay, ms">
              <DAI name="setVal"><Val>900</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>100000</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="RBRF" inst="1" lnType="TL_RBRF_1" desc="Breaker failure">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
            <DOI name="DetValA" desc="Current detector, primary A">
              <SDI name="setMag"><DAI name="f"><Val>50</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.005</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
            <DOI name="TPTrTmms" desc="Delay of the retrip, ms">
              <DAI name="setVal"><Val>25</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>60000</Val></DAI>
            </DOI>
            <DOI name="FailTmms" desc="Delay of the bus trip, ms">
              <DAI name="setVal"><Val>108</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>100000</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Int" lnClass="PSCH" inst="1" lnType="TL_PSCH_Int1" desc="Intertrip">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Dtt" lnClass="PSCH" inst="1" lnType="TL_PSCH_Dtt1" desc="Direct transfer trip">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Swg" lnClass="PSCH" inst="1" lnType="TL_PSCH_Swg1" desc="Comparison of the power's direction in a swing">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Amp" lnClass="PSCH" inst="1" lnType="TL_PSCH_Amp1" desc="Comparison of the size of the ends' currents">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Amp" lnClass="GGIO" inst="1" lnType="TL_GGIO_Amp1" desc="The least that this end carries of a lasting fault current, in amperes"/>
          <LN lnClass="RSYN" inst="1" lnType="TL_RSYN_1" desc="Synchronism check">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
            <DOI name="DifAng" desc="Greatest angle, degrees">
              <SDI name="setMag"><DAI name="f"><Val>40</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>90</Val></DAI></SDI>
            </DOI>
            <DOI name="DifHz" desc="Greatest slip, Hz">
              <SDI name="setMag"><DAI name="f"><Val>0.2</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.003</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>2</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="PTRC" inst="1" lnType="TL_PTRC_1" desc="Trip"/>
          <LN lnClass="ZLIN" inst="1" lnType="TL_ZLIN_Coupled" desc="Circuit 1 and its coupling to circuit 2">
            <DOI name="LinLenkm" desc="Length, km">
              <SDI name="setMag"><DAI name="f"><Val>40</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>10000</Val></DAI></SDI>
            </DOI>
            <DOI name="RPs" desc="R1 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>2.425</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="XPs" desc="X1 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>19.362</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1e-06</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="RZer" desc="R0 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>12.16</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="XZer" desc="X0 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>50.425</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1e-06</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="RmZer" desc="R0m of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>10.251</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>-1000000</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="XmZer" desc="X0m of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>29.418</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>-1000000</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN prefix="Par2" lnClass="ZLIN" inst="1" lnType="TL_ZLIN_Parallel" desc="Circuit 2">
            <DOI name="RPs" desc="R1 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>2.425</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="XPs" desc="X1 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>19.362</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1e-06</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="RZer" desc="R0 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>12.16</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="XZer" desc="X0 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>50.425</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1e-06</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN prefix="Req" lnClass="GGIO" inst="1" lnType="TL_GGIO" desc="Request for the neighbours' 3I0"/>
          <LN prefix="Rep" lnClass="GGIO" inst="2" lnType="TL_GGIO" desc="Reply to circuit 2: the window"/>
          <LN prefix="Rep" lnClass="MMXU" inst="2" lnType="TL_MMXU_Currents" desc="Reply to circuit 2: in the fault"/>
          <LN prefix="Pre" lnClass="MMXU" inst="2" lnType="TL_MMXU_Currents" desc="Reply to circuit 2: before it"/>
          <LN lnClass="LGOS" inst="1" lnType="TL_LGOS" desc="Position of MU_S1">
            <DOI name="GoCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>MU_S1MU01/LLN0.Position</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LGOS" inst="2" lnType="TL_LGOS" desc="Position of MU_S2">
            <DOI name="GoCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>MU_S2MU01/LLN0.Position</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LGOS" inst="3" lnType="TL_LGOS" desc="Position of MU_R2">
            <DOI name="GoCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>MU_R2MU01/LLN0.Position</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LGOS" inst="4" lnType="TL_LGOS" desc="Pilot of R1">
            <DOI name="GoCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>R1LD0/LLN0.Pilot</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LGOS" inst="5" lnType="TL_LGOS" desc="Trip of S2">
            <DOI name="GoCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>S2LD0/LLN0.Trip</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LGOS" inst="6" lnType="TL_LGOS" desc="Request of S2">
            <DOI name="GoCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>S2LD0/LLN0.Request</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LGOS" inst="7" lnType="TL_LGOS" desc="ReplyTo1 of S2">
            <DOI name="GoCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>S2LD0/LLN0.ReplyTo1</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LSVS" inst="1" lnType="TL_LSVS" desc="MSVCB01 of MU_S1">
            <DOI name="SvCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>MU_S1MU01/LLN0.MSVCB01</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LSVS" inst="2" lnType="TL_LSVS" desc="MSVCB01 of MU_S2">
            <DOI name="SvCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>MU_S2MU01/LLN0.MSVCB01</Val></DAI>
            </DOI>
          </LN>
        </LDevice>
      </Server>
    </AccessPoint>
  </IED>
  <IED name="MU_S1" desc="Merging unit and switchgear of circuit 1 at bus S" type="Merging unit" manufacturer="twinline" configVersion="1" originalSclVersion="2007" originalSclRevision="B" originalSclRelease="4">
    <Private type="twinline">
      <unit xmlns="urn:twinline:scl" version="1" bus="S" circuit="1"/>
    </Private>
    <Services nameLength="64">
      <GOOSE max="1"/>
      <SMVsc max="2"/>
      <ClientServices goose="true"/>
    </Services>
    <AccessPoint name="P1">
      <Server>
        <Authentication/>
        <LDevice inst="MU01">
          <LN0 lnClass="LLN0" inst="" lnType="TL_LLN0">
            <DataSet name="PhsMeas1" desc="Currents and voltages">
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="1" doName="AmpSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="1" doName="AmpSv" daName="q" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="2" doName="AmpSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="2" doName="AmpSv" daName="q" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="3" doName="AmpSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="3" doName="AmpSv" daName="q" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="4" doName="AmpSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="4" doName="AmpSv" daName="q" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="1" doName="VolSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="1" doName="VolSv" daName="q" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="2" doName="VolSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="2" doName="VolSv" daName="q" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="3" doName="VolSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="3" doName="VolSv" daName="q" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="4" doName="VolSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="4" doName="VolSv" daName="q" fc="MX"/>
            </DataSet>
            <DataSet name="Position" desc="Breaker and earthing switch">
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="1" doName="Pos" daName="stVal" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="1" doName="Pos" daName="q" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XSWI" lnInst="1" doName="Pos" daName="stVal" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XSWI" lnInst="1" doName="Pos" daName="q" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="2" doName="Pos" daName="stVal" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="2" doName="Pos" daName="q" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="3" doName="Pos" daName="stVal" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="3" doName="Pos" daName="q" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="4" doName="Pos" daName="stVal" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="4" doName="Pos" daName="q" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="SCBR" lnInst="1" doName="ColOpn" daName="stVal" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="SCBR" lnInst="1" doName="ColOpn" daName="q" fc="ST"/>
            </DataSet>
            <DOI name="Mod" desc="Mode at start">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
            <Inputs>
              <ExtRef intAddr="Trip" iedName="S1" ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Trip"/>
              <ExtRef intAddr="Trip2" iedName="S1" ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpIn" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Trip"/>
              <ExtRef intAddr="Close" iedName="S1" ldInst="LD0" lnClass="RREC" lnInst="1" doName="OpCls" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Trip"/>
              <ExtRef intAddr="BusTrip" iedName="S1" ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpEx" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Trip"/>
            </Inputs>
            <GSEControl name="Position" datSet="Position" confRev="1" type="GOOSE" appID="MU_S1_Position"/>
            <SampledValueControl name="MSVCB01" datSet="PhsMeas1" confRev="1" smvID="MU_S1MU0101" smpRate="80" smpMod="SmpPerPeriod" nofASDU="1">
              <SmvOpts sampleSynchronized="true"/>
            </SampledValueControl>
          </LN0>
          <LN lnClass="LPHD" inst="1" lnType="TL_LPHD" desc="The device">
            <DOI name="Sim" desc="Accept simulated frames">
              <DAI name="stVal"><Val>true</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="TCTR" inst="1" lnType="TL_TCTR" desc="Phase A current">
            <DOI name="ARtg" desc="Rated current, primary A">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>10000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>400</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="TCTR" inst="2" lnType="TL_TCTR" desc="Phase B current">
            <DOI name="ARtg" desc="Rated current, primary A">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>10000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>400</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="TCTR" inst="3" lnType="TL_TCTR" desc="Phase C current">
            <DOI name="ARtg" desc="Rated current, primary A">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>10000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>400</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="TCTR" inst="4" lnType="TL_TCTR" desc="Neutral current">
            <DOI name="ARtg" desc="Rated current, primary A">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>10000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>400</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="TVTR" inst="1" lnType="TL_TVTR" desc="Phase A voltage">
            <DOI name="VRtg" desc="Nominal voltage, primary V between phases">
              <SDI name="setMag"><DAI name="f"><Val>230000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>2000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="TVTR" inst="2" lnType="TL_TVTR" desc="Phase B voltage">
            <DOI name="VRtg" desc="Nominal voltage, primary V between phases">
              <SDI name="setMag"><DAI name="f"><Val>230000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>2000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="TVTR" inst="3" lnType="TL_TVTR" desc="Phase C voltage">
            <DOI name="VRtg" desc="Nominal voltage, primary V between phases">
              <SDI name="setMag"><DAI name="f"><Val>230000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>2000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="TVTR" inst="4" lnType="TL_TVTR" desc="Neutral voltage">
            <DOI name="VRtg" desc="Nominal voltage, primary V between phases">
              <SDI name="setMag"><DAI name="f"><Val>230000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>2000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="XCBR" inst="1" lnType="TL_XCBR" desc="Circuit breaker"/>
          <LN lnClass="XCBR" inst="2" lnType="TL_XCBR" desc="Its pole A"/>
          <LN lnClass="XCBR" inst="3" lnType="TL_XCBR" desc="Its pole B"/>
          <LN lnClass="XCBR" inst="4" lnType="TL_XCBR" desc="Its pole C"/>
          <LN lnClass="XSWI" inst="1" lnType="TL_XSWI" desc="Earthing switch"/>
          <LN lnClass="SCBR" inst="1" lnType="TL_SCBR" desc="The breaker's trip coils"/>
        </LDevice>
      </Server>
    </AccessPoint>
  </IED>
  <IED name="S2" desc="Line protection of circuit 2 at bus S" type="Line protection" manufacturer="twinline" configVersion="1" originalSclVersion="2007" originalSclRevision="B" originalSclRelease="4">
    <Private type="twinline">
      <relay xmlns="urn:twinline:scl" version="1" bus="S" circuit="2">
        <network z1_tolerance="0.01" z0_tolerance="0.05">
          <buses name="S"/>
          <buses name="R"/>
          <circuits number="1" from_bus="S" to_bus="R" state="in_service"/>
          <circuits number="2" from_bus="S" to_bus="R" state="in_service"/>
          <sources bus="S" z1_ohm="0.808 11.59" z0_ohm="18.806 79.488"/>
          <sources bus="R" z1_ohm="0.808 11.59" z0_ohm="18.806 79.488"/>
        </network>
        <section circuits="1 2" c1_nf_per_km="9.106957 9.106957" c0_nf_per_km="5.908009 -1.610186 -1.610186 5.908009"/>
        <protection min_current_a="100" charging_a="18.23608487" groups_follow="true" capacitor_vt="false" fuse_failure="true" fast_zone1="true" mutual_compensation="false" mutual_guard="1.35">
          <power_swing out_of_step="false" most_slips="1"/>
          <direction current_reversal="true"/>
          <incremental pickup_a="200"/>
          <differential slope="0.4"/>
          <distance banks_ohm="0" banks_v="132790.5619"/>
          <in_service k0_shift_after_switching="-0.260198033 0.05565126382">
            <zone1 shape="mho" trips="true"/>
            <zone2 shape="mho" trips="true"/>
            <zone3 shape="mho" trips="false"/>
            <earth_fault enabled="true"/>
          </in_service>
          <open k0_shift_after_switching="0 0">
            <zone1 shape="mho" trips="true"/>
            <zone2 shape="mho" trips="true"/>
            <zone3 shape="mho" trips="false"/>
            <earth_fault enabled="true"/>
          </open>
          <earthed k0_shift_after_switching="0 0">
            <zone1 shape="mho" trips="true"/>
            <zone2 shape="mho" trips="true"/>
            <zone3 shape="mho" trips="false"/>
            <earth_fault enabled="true"/>
          </earthed>
          <scheme pilot="pott" channel_delay_s="0" echo="true" weak_infeed_trip="true"/>
          <by_phase shunt_s="0.0001373296762"/>
          <power_balance pickup_a="200"/>
          <synchronism most_difference_pu="0.3" dead_line_delay_ms="0" line_side_vts="false"/>
          <trip tripping="three_pole"/>
        </protection>
        <exchange way="request" reply_timeout_s="0.5" freeze_delay_s="0.02" reference="V1" scale="1"/>
        <reclose/>
      </relay>
    </Private>
    <Services nameLength="64">
      <DynAssociation/>
      <SettingGroups/>
      <GetDirectory/>
      <GetDataObjectDefinition/>
      <GetDataSetValue/>
      <ReadWrite/>
      <ConfDataSet max="20" maxAttributes="256"/>
      <ConfReportControl max="4"/>
      <GetCBValues/>
      <ReportSettings datSet="Dyn" rptID="Dyn" optFields="Dyn" bufTime="Dyn" trgOps="Dyn" intgPd="Dyn"/>
      <FileHandling/>
      <GOOSE max="16"/>
      <ClientServices goose="true" sv="true"/>
      <SupSubscription maxGo="32" maxSv="8"/>
    </Services>
    <AccessPoint name="P1">
      <Server>
        <Authentication/>
        <LDevice inst="LD0">
          <LN0 lnClass="LLN0" inst="" lnType="TL_LLN0_Relay">
            <DataSet name="Trip" desc="Trip and reclose">
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RREC" lnInst="1" doName="OpCls" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RREC" lnInst="1" doName="OpCls" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpIn" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpIn" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpIn" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpIn" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpIn" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpEx" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpEx" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" daName="phsC" fc="ST"/>
            </DataSet>
            <DataSet name="Pilot" desc="To the far end">
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="TxBlk" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="TxBlk" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Opn" lnClass="GGIO" lnInst="1" doName="Ind1" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Opn" lnClass="GGIO" lnInst="1" doName="Ind1" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pwr" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pwr" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pwr" lnClass="GGIO" lnInst="1" doName="AnIn1" daName="mag.f" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Pwr" lnClass="GGIO" lnInst="1" doName="AnIn1" daName="q" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Dtt" lnClass="PSCH" lnInst="1" doName="TxTr" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Dtt" lnClass="PSCH" lnInst="1" doName="TxTr" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Amp" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Amp" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Amp" lnClass="GGIO" lnInst="1" doName="AnIn1" daName="mag.f" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Amp" lnClass="GGIO" lnInst="1" doName="AnIn1" daName="q" fc="MX"/>
            </DataSet>
            <DataSet name="Request" desc="Asks the neighbours for 3I0">
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn1" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn1" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn2" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn2" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn3" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn3" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn4" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn4" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn5" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn5" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="AnIn1" daName="mag.f" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="AnIn1" daName="q" fc="MX"/>
            </DataSet>
            <DataSet name="ReplyTo1" desc="Currents for circuit 1">
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="1" doName="IntIn1" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="1" doName="IntIn1" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="1" doName="IntIn2" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="1" doName="IntIn2" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="1" doName="IntIn3" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="1" doName="IntIn3" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="1" doName="IntIn4" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="1" doName="IntIn4" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="1" doName="A.neut" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="1" doName="A.phsA" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="1" doName="A.phsB" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="1" doName="A.phsC" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Pre" lnClass="MMXU" lnInst="1" doName="A.phsA" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Pre" lnClass="MMXU" lnInst="1" doName="A.phsB" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Pre" lnClass="MMXU" lnInst="1" doName="A.phsC" fc="MX"/>
            </DataSet>
            <DataSet name="Protection" desc="Starts and operations">
              <FCDA ldInst="LD0" lnClass="TVTR" lnInst="1" doName="FuFail" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="TVTR" lnInst="1" doName="FuFail" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="1" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="1" doName="Op" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="1" doName="Op" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="1" doName="Op" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="1" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="2" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="2" doName="Op" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="2" doName="Op" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="2" doName="Op" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="2" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="3" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="3" doName="Op" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="3" doName="Op" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="3" doName="Op" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="3" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Str" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Str" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Str" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Op" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Op" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Op" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Str" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Str" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Str" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Op" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Op" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Op" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Str" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Str" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Str" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Op" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Op" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Op" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTOC" lnInst="1" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTOC" lnInst="1" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTOC" lnInst="1" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTOC" lnInst="1" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTOC" lnInst="1" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSOF" lnInst="1" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSOF" lnInst="1" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="RxPrm1" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="RxPrm1" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="RxBlk1" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="RxBlk1" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="1" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="1" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="1" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="1" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="1" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="2" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="2" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="2" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="2" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="2" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Str" daName="q" fc="ST"/>
            </DataSet>
            <DataSet name="Events" desc="The trip and the location">
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RFLO" lnInst="1" doName="FltDiskm" fc="MX"/>
              <FCDA ldInst="LD0" lnClass="RFLO" lnInst="1" doName="FltR" fc="MX"/>
              <FCDA ldInst="LD0" lnClass="RFLO" lnInst="1" doName="FltLoop" fc="ST"/>
            </DataSet>
            <DataSet name="Scada" desc="Those, and the relay's state">
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RFLO" lnInst="1" doName="FltDiskm" fc="MX"/>
              <FCDA ldInst="LD0" lnClass="RFLO" lnInst="1" doName="FltR" fc="MX"/>
              <FCDA ldInst="LD0" lnClass="RFLO" lnInst="1" doName="FltLoop" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="LLN0" doName="Beh" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="LLN0" doName="Health" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="LPHD" lnInst="1" doName="PhyHealth" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="LPHD" lnInst="1" doName="Sim" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RREC" lnInst="1" doName="AutoRecSt" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RDRE" lnInst="1" doName="RcdMade" fc="ST"/>
            </DataSet>
            <ReportControl name="urcb01" datSet="Events" buffered="false" indexed="false" confRev="1">
              <TrgOps dchg="true" qchg="true" dupd="true" gi="true"/>
              <OptFields seqNum="true" timeStamp="true" dataSet="true" reasonCode="true" dataRef="true" configRef="true"/>
              <RptEnabled max="1"/>
            </ReportControl>
            <ReportControl name="brcb" datSet="Scada" buffered="true" confRev="1">
              <TrgOps dchg="true" qchg="true" dupd="true" gi="true"/>
              <OptFields entryID="true" bufOvfl="true" seqNum="true" timeStamp="true" dataSet="true" reasonCode="true" dataRef="true" configRef="true"/>
              <RptEnabled max="2"/>
            </ReportControl>
            <DOI name="Mod" desc="Mode at start">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
            <Inputs>
              <ExtRef intAddr="VA" iedName="MU_S2" ldInst="MU01" lnClass="TVTR" lnInst="1" doName="VolSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="VB" iedName="MU_S2" ldInst="MU01" lnClass="TVTR" lnInst="2" doName="VolSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="VC" iedName="MU_S2" ldInst="MU01" lnClass="TVTR" lnInst="3" doName="VolSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="IA" iedName="MU_S2" ldInst="MU01" lnClass="TCTR" lnInst="1" doName="AmpSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="IB" iedName="MU_S2" ldInst="MU01" lnClass="TCTR" lnInst="2" doName="AmpSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="IC" iedName="MU_S2" ldInst="MU01" lnClass="TCTR" lnInst="3" doName="AmpSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="Breaker.Pos" iedName="MU_S2" ldInst="MU01" lnClass="XCBR" lnInst="1" doName="Pos" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Breaker.PosA" iedName="MU_S2" ldInst="MU01" lnClass="XCBR" lnInst="2" doName="Pos" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Breaker.PosB" iedName="MU_S2" ldInst="MU01" lnClass="XCBR" lnInst="3" doName="Pos" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Breaker.PosC" iedName="MU_S2" ldInst="MU01" lnClass="XCBR" lnInst="4" doName="Pos" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Breaker.Coil" iedName="MU_S2" ldInst="MU01" lnClass="SCBR" lnInst="1" doName="ColOpn" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Parallel1.IA" iedName="MU_S1" ldInst="MU01" lnClass="TCTR" lnInst="1" doName="AmpSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="Parallel1.IB" iedName="MU_S1" ldInst="MU01" lnClass="TCTR" lnInst="2" doName="AmpSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="Parallel1.IC" iedName="MU_S1" ldInst="MU01" lnClass="TCTR" lnInst="3" doName="AmpSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="Parallel1.Pos" iedName="MU_S1" ldInst="MU01" lnClass="XCBR" lnInst="1" doName="Pos" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Parallel1.EarthPos" iedName="MU_S1" ldInst="MU01" lnClass="XSWI" lnInst="1" doName="Pos" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Parallel1.RemotePos" iedName="MU_R1" ldInst="MU01" lnClass="XCBR" lnInst="1" doName="Pos" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Remote.Opn.phsA" iedName="R2" ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Opn.phsB" iedName="R2" ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Opn.phsC" iedName="R2" ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.IncPrm.phsA" iedName="R2" ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.IncPrm.phsB" iedName="R2" ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.IncPrm.phsC" iedName="R2" ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.CBOpn" iedName="R2" ldInst="LD0" prefix="Opn" lnClass="GGIO" lnInst="1" doName="Ind1" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Prm" iedName="R2" ldInst="LD0" lnClass="PSCH" lnInst="1" doName="TxPrm" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Blk" iedName="R2" ldInst="LD0" lnClass="PSCH" lnInst="1" doName="TxBlk" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.PhsPrm.phsA" iedName="R2" ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.PhsPrm.phsB" iedName="R2" ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.PhsPrm.phsC" iedName="R2" ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.SefPrm.phsA" iedName="R2" ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.SefPrm.phsB" iedName="R2" ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.SefPrm.phsC" iedName="R2" ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.PwrPrm" iedName="R2" ldInst="LD0" prefix="Pwr" lnClass="PSCH" lnInst="1" doName="TxPrm" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Pwr" iedName="R2" ldInst="LD0" prefix="Pwr" lnClass="GGIO" lnInst="1" doName="AnIn1" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Parallel1.BusTrip" iedName="S1" ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpEx" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Trip"/>
              <ExtRef intAddr="Remote.Int.phsA" iedName="R2" ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Int.phsB" iedName="R2" ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Int.phsC" iedName="R2" ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Dtt" iedName="R2" ldInst="LD0" prefix="Dtt" lnClass="PSCH" lnInst="1" doName="TxTr" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.SwgPrm.phsA" iedName="R2" ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.SwgPrm.phsB" iedName="R2" ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.SwgPrm.phsC" iedName="R2" ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.AmpPrm" iedName="R2" ldInst="LD0" prefix="Amp" lnClass="PSCH" lnInst="1" doName="TxPrm" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Amp" iedName="R2" ldInst="LD0" prefix="Amp" lnClass="GGIO" lnInst="1" doName="AnIn1" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Parallel1.Request.Counter" iedName="S1" ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn1" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Request"/>
              <ExtRef intAddr="Parallel1.Request.Inception" iedName="S1" ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn2" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Request"/>
              <ExtRef intAddr="Parallel1.Request.Start" iedName="S1" ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn3" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Request"/>
              <ExtRef intAddr="Parallel1.Request.End" iedName="S1" ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn4" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Request"/>
              <ExtRef intAddr="Parallel1.Request.Age" iedName="S1" ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn5" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Request"/>
              <ExtRef intAddr="Parallel1.Request.Hz" iedName="S1" ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="AnIn1" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Request"/>
              <ExtRef intAddr="Parallel1.Reply.Counter" iedName="S1" ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="2" doName="IntIn1" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo2"/>
              <ExtRef intAddr="Parallel1.Reply.Start" iedName="S1" ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="2" doName="IntIn2" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo2"/>
              <ExtRef intAddr="Parallel1.Reply.End" iedName="S1" ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="2" doName="IntIn3" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo2"/>
              <ExtRef intAddr="Parallel1.Reply.Ref" iedName="S1" ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="2" doName="IntIn4" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo2"/>
              <ExtRef intAddr="Parallel1.Reply.3I0" iedName="S1" ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="2" doName="A.neut" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo2"/>
              <ExtRef intAddr="Parallel1.Reply.IA" iedName="S1" ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="2" doName="A.phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo2"/>
              <ExtRef intAddr="Parallel1.Reply.IB" iedName="S1" ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="2" doName="A.phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo2"/>
              <ExtRef intAddr="Parallel1.Reply.IC" iedName="S1" ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="2" doName="A.phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo2"/>
              <ExtRef intAddr="Parallel1.Reply.PreIA" iedName="S1" ldInst="LD0" prefix="Pre" lnClass="MMXU" lnInst="2" doName="A.phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo2"/>
              <ExtRef intAddr="Parallel1.Reply.PreIB" iedName="S1" ldInst="LD0" prefix="Pre" lnClass="MMXU" lnInst="2" doName="A.phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo2"/>
              <ExtRef intAddr="Parallel1.Reply.PreIC" iedName="S1" ldInst="LD0" prefix="Pre" lnClass="MMXU" lnInst="2" doName="A.phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo2"/>
              <ExtRef intAddr="Parallel1.Trip" iedName="S1" ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Trip"/>
            </Inputs>
            <GSEControl name="Trip" datSet="Trip" confRev="1" type="GOOSE" appID="S2_Trip"/>
            <GSEControl name="Pilot" datSet="Pilot" confRev="1" type="GOOSE" appID="S2_Pilot"/>
            <GSEControl name="Request" datSet="Request" confRev="1" type="GOOSE" appID="S2_Request"/>
            <GSEControl name="ReplyTo1" datSet="ReplyTo1" confRev="1" type="GOOSE" appID="S2_ReplyTo1"/>
            <GSEControl name="Protection" datSet="Protection" confRev="1" type="GOOSE" appID="S2_Protection"/>
            <SettingControl numOfSGs="3" actSG="1" desc="The parallel circuit is 1 in service, 2 open, 3 earthed"/>
          </LN0>
          <LN lnClass="LPHD" inst="1" lnType="TL_LPHD_Relay" desc="The device">
            <DOI name="Sim" desc="Accept simulated frames">
              <DAI name="stVal"><Val>true</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="RREC" inst="1" lnType="TL_RREC" desc="Auto-reclose">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>off</Val></DAI>
            </DOI>
            <DOI name="Rec1Tmms1" desc="Dead time, ms">
              <DAI name="setVal"><Val>500</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>2147483647</Val></DAI>
            </DOI>
            <DOI name="RclTmms" desc="Reclaim time, ms">
              <DAI name="setVal"><Val>5000</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>2147483647</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="RFLO" inst="1" lnType="TL_RFLO" desc="Fault locator"/>
          <LN lnClass="MMXU" inst="1" lnType="TL_MMXU" desc="Measurements"/>
          <LN lnClass="MSQI" inst="1" lnType="TL_MSQI" desc="Sequence quantities"/>
          <LN lnClass="RDRE" inst="1" lnType="TL_RDRE" desc="Fault recorder"/>
          <LN lnClass="TVTR" inst="1" lnType="TL_TVTR_1" desc="The voltage input: its ratings and its fuses">
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
            <DOI name="VRtg" desc="Nominal voltage, primary V between phases">
              <SDI name="setMag"><DAI name="f"><Val>230000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>2000000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN prefix="Pol" lnClass="PTUC" inst="1" lnType="TL_PTUC_Pol1" desc="Open pole and pole discrepancy">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
            <DOI name="OpDlTmms" desc="Its delay, ms">
              <DAI name="setVal"><Val>1000</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>100000</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="RPSB" inst="1" lnType="TL_RPSB_1" desc="Power-swing blocking and out-of-step tripping">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Inc" lnClass="PSCH" inst="1" lnType="TL_PSCH_Inc1" desc="Directional comparison on incremental quantities">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="PDIF" inst="1" lnType="TL_PDIF_1" desc="Line differential, by phase">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>off</Val></DAI>
            </DOI>
            <DOI name="LoSet" desc="Pickup of a phase, primary A">
              <SDI name="setMag"><DAI name="f"><Val>100</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="PDIF" inst="2" lnType="TL_PDIF_2" desc="Line differential, negative sequence">
            <DOI name="LoSet" desc="Pickup of 3I2, primary A">
              <SDI name="setMag"><DAI name="f"><Val>100</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="PDIF" inst="3" lnType="TL_PDIF_3" desc="Line differential, zero sequence">
            <DOI name="LoSet" desc="Pickup of 3I0, primary A">
              <SDI name="setMag"><DAI name="f"><Val>100</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="PDIS" inst="1" lnType="TL_PDIS_1" desc="Zone 1">
            <DOI name="RisLod" desc="Least load, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>70</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000000</Val></DAI></SDI>
            </DOI>
            <DOI name="AngLod" desc="Widest load angle, degrees">
              <SDI name="setMag"><DAI name="f"><Val>35</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>80</Val></DAI></SDI>
            </DOI>
            <DOI name="PoRch" desc="Reach, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">15.61061524</Val><Val sGroup="2">15.61061524</Val><Val sGroup="3">15.61061524</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.0001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
            <DOI name="LinAng" desc="Angle of the reach, degrees">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">82.86114418</Val><Val sGroup="2">82.86114418</Val><Val sGroup="3">82.86114418</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>5</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>90</Val></DAI></SDI>
            </DOI>
            <DOI name="K0Fact" desc="K0, which multiplies 3I0">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">0.556078522</Val><Val sGroup="2">0.556078522</Val><Val sGroup="3">0.3043722454</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100</Val></DAI></SDI>
            </DOI>
            <DOI name="K0FactAng" desc="Its angle, degrees">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">-10.26189304</Val><Val sGroup="2">-10.26189304</Val><Val sGroup="3">-3.996904848</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>-360</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>360</Val></DAI></SDI>
            </DOI>
            <DOI name="OpDlTmms" desc="Delay, ms">
              <DAI name="setVal"><Val sGroup="1">0</Val><Val sGroup="2">0</Val><Val sGroup="3">0</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>60000</Val></DAI>
            </DOI>
            <DOI name="RisGndRch" desc="Resistive reach to earth, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">31.22123048</Val><Val sGroup="2">31.22123048</Val><Val sGroup="3">31.22123048</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="RisPhRch" desc="Resistive reach between phases, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">31.22123048</Val><Val sGroup="2">31.22123048</Val><Val sGroup="3">31.22123048</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="PDIS" inst="2" lnType="TL_PDIS_2" desc="Zone 2">
            <DOI name="PoRch" desc="Reach, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">25.36724976</Val><Val sGroup="2">25.36724976</Val><Val sGroup="3">25.36724976</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.0001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
            <DOI name="LinAng" desc="Angle of the reach, degrees">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">82.86114418</Val><Val sGroup="2">82.86114418</Val><Val sGroup="3">82.86114418</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>5</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>90</Val></DAI></SDI>
            </DOI>
            <DOI name="K0Fact" desc="K0, which multiplies 3I0">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">1.088108426</Val><Val sGroup="2">0.556078522</Val><Val sGroup="3">0.556078522</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100</Val></DAI></SDI>
            </DOI>
            <DOI name="K0FactAng" desc="Its angle, degrees">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">-11.1473278</Val><Val sGroup="2">-10.26189304</Val><Val sGroup="3">-10.26189304</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>-360</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>360</Val></DAI></SDI>
            </DOI>
            <DOI name="OpDlTmms" desc="Delay, ms">
              <DAI name="setVal"><Val sGroup="1">300</Val><Val sGroup="2">300</Val><Val sGroup="3">300</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>60000</Val></DAI>
            </DOI>
            <DOI name="RisGndRch" desc="Resistive reach to earth, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">49</Val><Val sGroup="2">49</Val><Val sGroup="3">49</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="RisPhRch" desc="Resistive reach between phases, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">49</Val><Val sGroup="2">49</Val><Val sGroup="3">49</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="PDIS" inst="3" lnType="TL_PDIS_3" desc="Zone 3, looking backwards">
            <DOI name="PoRch" desc="Reach, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">30.44069972</Val><Val sGroup="2">30.44069972</Val><Val sGroup="3">30.44069972</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.0001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
            <DOI name="LinAng" desc="Angle of the reach, degrees">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">82.86114418</Val><Val sGroup="2">82.86114418</Val><Val sGroup="3">82.86114418</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>5</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>90</Val></DAI></SDI>
            </DOI>
            <DOI name="K0Fact" desc="K0, which multiplies 3I0">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">1.088108426</Val><Val sGroup="2">1.088108426</Val><Val sGroup="3">1.088108426</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100</Val></DAI></SDI>
            </DOI>
            <DOI name="K0FactAng" desc="Its angle, degrees">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">-11.1473278</Val><Val sGroup="2">-11.1473278</Val><Val sGroup="3">-11.1473278</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>-360</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>360</Val></DAI></SDI>
            </DOI>
            <DOI name="OpDlTmms" desc="Delay, ms">
              <DAI name="setVal"><Val sGroup="1">1000</Val><Val sGroup="2">1000</Val><Val sGroup="3">1000</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>60000</Val></DAI>
            </DOI>
            <DOI name="RisGndRch" desc="Resistive reach to earth, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">59.5</Val><Val sGroup="2">59.5</Val><Val sGroup="3">59.5</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="RisPhRch" desc="Resistive reach between phases, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">59.5</Val><Val sGroup="2">59.5</Val><Val sGroup="3">59.5</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="PTOC" inst="1" lnType="TL_PTOC_1" desc="Directional earth-fault overcurrent">
            <DOI name="StrVal" desc="Pickup of 3I0, primary A">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">100</Val><Val sGroup="2">100</Val><Val sGroup="3">100</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
            <DOI name="OpDlTmms" desc="Least delay, ms">
              <DAI name="setVal"><Val sGroup="1">600</Val><Val sGroup="2">600</Val><Val sGroup="3">600</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>60000</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="RDIR" inst="1" lnType="TL_RDIR_1" desc="Direction of earth faults">
            <DOI name="ChrAng" desc="Characteristic angle, degrees">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">82.86114418</Val><Val sGroup="2">82.86114418</Val><Val sGroup="3">82.86114418</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>90</Val></DAI></SDI>
            </DOI>
            <DOI name="PolQty" desc="Polarising quantity">
              <DAI name="setVal"><Val sGroup="1">Negative Sequence Voltage</Val><Val sGroup="2">Negative Sequence Voltage</Val><Val sGroup="3">Negative Sequence Voltage</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="PSOF" inst="1" lnType="TL_PSOF_1" desc="Switch onto fault">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="PSCH" inst="1" lnType="TL_PSCH_1" desc="Pilot scheme"/>
          <LN prefix="Opn" lnClass="GGIO" inst="1" lnType="TL_GGIO_Opn1" desc="This end is open, or has just closed"/>
          <LN prefix="Phs" lnClass="PSCH" inst="1" lnType="TL_PSCH_Phs1" desc="Permissives by phase"/>
          <LN prefix="Sef" lnClass="PSCH" inst="1" lnType="TL_PSCH_Sef1" desc="Directional comparison for high-resistance earth faults">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Pwr" lnClass="PSCH" inst="1" lnType="TL_PSCH_Pwr1" desc="Comparison of the ends' active power">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Pwr" lnClass="GGIO" inst="1" lnType="TL_GGIO_Pwr1" desc="The least active power that this end feeds into the line, in watts"/>
          <LN prefix="Emg" lnClass="PTOC" inst="1" lnType="TL_PTOC_Emg1" desc="Emergency overcurrent">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
            <DOI name="StrVal" desc="Pickup of a phase current, primary A">
              <SDI name="setMag"><DAI name="f"><Val>1897.008027</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.01</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="OpDlTmms" desc="Its delay, ms">
              <DAI name="setVal"><Val>500</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>100000</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Emg" lnClass="PTOC" inst="2" lnType="TL_PTOC_Emg2" desc="Emergency overcurrent, unbalanced">
            <DOI name="StrVal" desc="Pickup of 3I0 or 3I2, primary A">
              <SDI name="setMag"><DAI name="f"><Val>100</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
            <DOI name="OpDlTmms" desc="Its least delay, ms">
              <DAI name="setVal"><Val>900</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>100000</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="RBRF" inst="1" lnType="TL_RBRF_1" desc="Breaker failure">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
            <DOI name="DetValA" desc="Current detector, primary A">
              <SDI name="setMag"><DAI name="f"><Val>50</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.005</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
            <DOI name="TPTrTmms" desc="Delay of the retrip, ms">
              <DAI name="setVal"><Val>25</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>60000</Val></DAI>
            </DOI>
            <DOI name="FailTmms" desc="Delay of the bus trip, ms">
              <DAI name="setVal"><Val>108</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>100000</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Int" lnClass="PSCH" inst="1" lnType="TL_PSCH_Int1" desc="Intertrip">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Dtt" lnClass="PSCH" inst="1" lnType="TL_PSCH_Dtt1" desc="Direct transfer trip">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Swg" lnClass="PSCH" inst="1" lnType="TL_PSCH_Swg1" desc="Comparison of the power's direction in a swing">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Amp" lnClass="PSCH" inst="1" lnType="TL_PSCH_Amp1" desc="Comparison of the size of the ends' currents">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Amp" lnClass="GGIO" inst="1" lnType="TL_GGIO_Amp1" desc="The least that this end carries of a lasting fault current, in amperes"/>
          <LN lnClass="RSYN" inst="1" lnType="TL_RSYN_1" desc="Synchronism check">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
            <DOI name="DifAng" desc="Greatest angle, degrees">
              <SDI name="setMag"><DAI name="f"><Val>40</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>90</Val></DAI></SDI>
            </DOI>
            <DOI name="DifHz" desc="Greatest slip, Hz">
              <SDI name="setMag"><DAI name="f"><Val>0.2</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.003</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>2</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="PTRC" inst="1" lnType="TL_PTRC_1" desc="Trip"/>
          <LN lnClass="ZLIN" inst="1" lnType="TL_ZLIN_Coupled" desc="Circuit 2 and its coupling to circuit 1">
            <DOI name="LinLenkm" desc="Length, km">
              <SDI name="setMag"><DAI name="f"><Val>40</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>10000</Val></DAI></SDI>
            </DOI>
            <DOI name="RPs" desc="R1 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>2.425</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="XPs" desc="X1 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>19.362</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1e-06</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="RZer" desc="R0 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>12.16</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="XZer" desc="X0 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>50.425</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1e-06</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="RmZer" desc="R0m of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>10.251</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>-1000000</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="XmZer" desc="X0m of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>29.418</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>-1000000</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN prefix="Par1" lnClass="ZLIN" inst="1" lnType="TL_ZLIN_Parallel" desc="Circuit 1">
            <DOI name="RPs" desc="R1 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>2.425</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="XPs" desc="X1 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>19.362</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1e-06</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="RZer" desc="R0 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>12.16</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="XZer" desc="X0 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>50.425</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1e-06</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN prefix="Req" lnClass="GGIO" inst="1" lnType="TL_GGIO" desc="Request for the neighbours' 3I0"/>
          <LN prefix="Rep" lnClass="GGIO" inst="1" lnType="TL_GGIO" desc="Reply to circuit 1: the window"/>
          <LN prefix="Rep" lnClass="MMXU" inst="1" lnType="TL_MMXU_Currents" desc="Reply to circuit 1: in the fault"/>
          <LN prefix="Pre" lnClass="MMXU" inst="1" lnType="TL_MMXU_Currents" desc="Reply to circuit 1: before it"/>
          <LN lnClass="LGOS" inst="1" lnType="TL_LGOS" desc="Position of MU_S2">
            <DOI name="GoCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>MU_S2MU01/LLN0.Position</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LGOS" inst="2" lnType="TL_LGOS" desc="Position of MU_S1">
            <DOI name="GoCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>MU_S1MU01/LLN0.Position</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LGOS" inst="3" lnType="TL_LGOS" desc="Position of MU_R1">
            <DOI name="GoCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>MU_R1MU01/LLN0.Position</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LGOS" inst="4" lnType="TL_LGOS" desc="Pilot of R2">
            <DOI name="GoCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>R2LD0/LLN0.Pilot</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LGOS" inst="5" lnType="TL_LGOS" desc="Trip of S1">
            <DOI name="GoCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>S1LD0/LLN0.Trip</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LGOS" inst="6" lnType="TL_LGOS" desc="Request of S1">
            <DOI name="GoCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>S1LD0/LLN0.Request</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LGOS" inst="7" lnType="TL_LGOS" desc="ReplyTo2 of S1">
            <DOI name="GoCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>S1LD0/LLN0.ReplyTo2</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LSVS" inst="1" lnType="TL_LSVS" desc="MSVCB01 of MU_S2">
            <DOI name="SvCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>MU_S2MU01/LLN0.MSVCB01</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LSVS" inst="2" lnType="TL_LSVS" desc="MSVCB01 of MU_S1">
            <DOI name="SvCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>MU_S1MU01/LLN0.MSVCB01</Val></DAI>
            </DOI>
          </LN>
        </LDevice>
      </Server>
    </AccessPoint>
  </IED>
  <IED name="MU_S2" desc="Merging unit and switchgear of circuit 2 at bus S" type="Merging unit" manufacturer="twinline" configVersion="1" originalSclVersion="2007" originalSclRevision="B" originalSclRelease="4">
    <Private type="twinline">
      <unit xmlns="urn:twinline:scl" version="1" bus="S" circuit="2"/>
    </Private>
    <Services nameLength="64">
      <GOOSE max="1"/>
      <SMVsc max="2"/>
      <ClientServices goose="true"/>
    </Services>
    <AccessPoint name="P1">
      <Server>
        <Authentication/>
        <LDevice inst="MU01">
          <LN0 lnClass="LLN0" inst="" lnType="TL_LLN0">
            <DataSet name="PhsMeas1" desc="Currents and voltages">
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="1" doName="AmpSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="1" doName="AmpSv" daName="q" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="2" doName="AmpSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="2" doName="AmpSv" daName="q" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="3" doName="AmpSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="3" doName="AmpSv" daName="q" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="4" doName="AmpSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="4" doName="AmpSv" daName="q" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="1" doName="VolSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="1" doName="VolSv" daName="q" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="2" doName="VolSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="2" doName="VolSv" daName="q" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="3" doName="VolSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="3" doName="VolSv" daName="q" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="4" doName="VolSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="4" doName="VolSv" daName="q" fc="MX"/>
            </DataSet>
            <DataSet name="Position" desc="Breaker and earthing switch">
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="1" doName="Pos" daName="stVal" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="1" doName="Pos" daName="q" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XSWI" lnInst="1" doName="Pos" daName="stVal" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XSWI" lnInst="1" doName="Pos" daName="q" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="2" doName="Pos" daName="stVal" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="2" doName="Pos" daName="q" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="3" doName="Pos" daName="stVal" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="3" doName="Pos" daName="q" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="4" doName="Pos" daName="stVal" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="4" doName="Pos" daName="q" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="SCBR" lnInst="1" doName="ColOpn" daName="stVal" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="SCBR" lnInst="1" doName="ColOpn" daName="q" fc="ST"/>
            </DataSet>
            <DOI name="Mod" desc="Mode at start">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
            <Inputs>
              <ExtRef intAddr="Trip" iedName="S2" ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Trip"/>
              <ExtRef intAddr="Trip2" iedName="S2" ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpIn" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Trip"/>
              <ExtRef intAddr="Close" iedName="S2" ldInst="LD0" lnClass="RREC" lnInst="1" doName="OpCls" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Trip"/>
              <ExtRef intAddr="BusTrip" iedName="S2" ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpEx" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Trip"/>
            </Inputs>
            <GSEControl name="Position" datSet="Position" confRev="1" type="GOOSE" appID="MU_S2_Position"/>
            <SampledValueControl name="MSVCB01" datSet="PhsMeas1" confRev="1" smvID="MU_S2MU0101" smpRate="80" smpMod="SmpPerPeriod" nofASDU="1">
              <SmvOpts sampleSynchronized="true"/>
            </SampledValueControl>
          </LN0>
          <LN lnClass="LPHD" inst="1" lnType="TL_LPHD" desc="The device">
            <DOI name="Sim" desc="Accept simulated frames">
              <DAI name="stVal"><Val>true</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="TCTR" inst="1" lnType="TL_TCTR" desc="Phase A current">
            <DOI name="ARtg" desc="Rated current, primary A">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>10000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>400</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="TCTR" inst="2" lnType="TL_TCTR" desc="Phase B current">
            <DOI name="ARtg" desc="Rated current, primary A">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>10000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>400</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="TCTR" inst="3" lnType="TL_TCTR" desc="Phase C current">
            <DOI name="ARtg" desc="Rated current, primary A">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>10000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>400</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="TCTR" inst="4" lnType="TL_TCTR" desc="Neutral current">
            <DOI name="ARtg" desc="Rated current, primary A">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>10000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>400</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="TVTR" inst="1" lnType="TL_TVTR" desc="Phase A voltage">
            <DOI name="VRtg" desc="Nominal voltage, primary V between phases">
              <SDI name="setMag"><DAI name="f"><Val>230000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>2000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="TVTR" inst="2" lnType="TL_TVTR" desc="Phase B voltage">
            <DOI name="VRtg" desc="Nominal voltage, primary V between phases">
              <SDI name="setMag"><DAI name="f"><Val>230000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>2000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="TVTR" inst="3" lnType="TL_TVTR" desc="Phase C voltage">
            <DOI name="VRtg" desc="Nominal voltage, primary V between phases">
              <SDI name="setMag"><DAI name="f"><Val>230000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>2000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="TVTR" inst="4" lnType="TL_TVTR" desc="Neutral voltage">
            <DOI name="VRtg" desc="Nominal voltage, primary V between phases">
              <SDI name="setMag"><DAI name="f"><Val>230000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>2000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="XCBR" inst="1" lnType="TL_XCBR" desc="Circuit breaker"/>
          <LN lnClass="XCBR" inst="2" lnType="TL_XCBR" desc="Its pole A"/>
          <LN lnClass="XCBR" inst="3" lnType="TL_XCBR" desc="Its pole B"/>
          <LN lnClass="XCBR" inst="4" lnType="TL_XCBR" desc="Its pole C"/>
          <LN lnClass="XSWI" inst="1" lnType="TL_XSWI" desc="Earthing switch"/>
          <LN lnClass="SCBR" inst="1" lnType="TL_SCBR" desc="The breaker's trip coils"/>
        </LDevice>
      </Server>
    </AccessPoint>
  </IED>
  <IED name="R1" desc="Line protection of circuit 1 at bus R" type="Line protection" manufacturer="twinline" configVersion="1" originalSclVersion="2007" originalSclRevision="B" originalSclRelease="4">
    <Private type="twinline">
      <relay xmlns="urn:twinline:scl" version="1" bus="R" circuit="1">
        <network z1_tolerance="0.01" z0_tolerance="0.05">
          <buses name="S"/>
          <buses name="R"/>
          <circuits number="1" from_bus="S" to_bus="R" state="in_service"/>
          <circuits number="2" from_bus="S" to_bus="R" state="in_service"/>
          <sources bus="S" z1_ohm="0.808 11.59" z0_ohm="18.806 79.488"/>
          <sources bus="R" z1_ohm="0.808 11.59" z0_ohm="18.806 79.488"/>
        </network>
        <section circuits="1 2" c1_nf_per_km="9.106957 9.106957" c0_nf_per_km="5.908009 -1.610186 -1.610186 5.908009"/>
        <protection min_current_a="100" charging_a="18.23608487" groups_follow="true" capacitor_vt="false" fuse_failure="true" fast_zone1="true" mutual_compensation="false" mutual_guard="1.35">
          <power_swing out_of_step="false" most_slips="1"/>
          <direction current_reversal="true"/>
          <incremental pickup_a="200"/>
          <differential slope="0.4"/>
          <distance banks_ohm="0" banks_v="132790.5619"/>
          <in_service k0_shift_after_switching="-0.260198033 0.05565126382">
            <zone1 shape="mho" trips="true"/>
            <zone2 shape="mho" trips="true"/>
            <zone3 shape="mho" trips="false"/>
            <earth_fault enabled="true"/>
          </in_service>
          <open k0_shift_after_switching="0 0">
            <zone1 shape="mho" trips="true"/>
            <zone2 shape="mho" trips="true"/>
            <zone3 shape="mho" trips="false"/>
            <earth_fault enabled="true"/>
          </open>
          <earthed k0_shift_after_switching="0 0">
            <zone1 shape="mho" trips="true"/>
            <zone2 shape="mho" trips="true"/>
            <zone3 shape="mho" trips="false"/>
            <earth_fault enabled="true"/>
          </earthed>
          <scheme pilot="pott" channel_delay_s="0" echo="true" weak_infeed_trip="true"/>
          <by_phase shunt_s="0.0001373296762"/>
          <power_balance pickup_a="200"/>
          <synchronism most_difference_pu="0.3" dead_line_delay_ms="400" line_side_vts="false"/>
          <trip tripping="three_pole"/>
        </protection>
        <exchange way="request" reply_timeout_s="0.5" freeze_delay_s="0.02" reference="V1" scale="1"/>
        <reclose/>
      </relay>
    </Private>
    <Services nameLength="64">
      <DynAssociation/>
      <SettingGroups/>
      <GetDirectory/>
      <GetDataObjectDefinition/>
      <GetDataSetValue/>
      <ReadWrite/>
      <ConfDataSet max="20" maxAttributes="256"/>
      <ConfReportControl max="4"/>
      <GetCBValues/>
      <ReportSettings datSet="Dyn" rptID="Dyn" optFields="Dyn" bufTime="Dyn" trgOps="Dyn" intgPd="Dyn"/>
      <FileHandling/>
      <GOOSE max="16"/>
      <ClientServices goose="true" sv="true"/>
      <SupSubscription maxGo="32" maxSv="8"/>
    </Services>
    <AccessPoint name="P1">
      <Server>
        <Authentication/>
        <LDevice inst="LD0">
          <LN0 lnClass="LLN0" inst="" lnType="TL_LLN0_Relay">
            <DataSet name="Trip" desc="Trip and reclose">
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RREC" lnInst="1" doName="OpCls" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RREC" lnInst="1" doName="OpCls" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpIn" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpIn" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpIn" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpIn" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpIn" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpEx" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpEx" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" daName="phsC" fc="ST"/>
            </DataSet>
            <DataSet name="Pilot" desc="To the far end">
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="TxBlk" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="TxBlk" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Opn" lnClass="GGIO" lnInst="1" doName="Ind1" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Opn" lnClass="GGIO" lnInst="1" doName="Ind1" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pwr" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pwr" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pwr" lnClass="GGIO" lnInst="1" doName="AnIn1" daName="mag.f" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Pwr" lnClass="GGIO" lnInst="1" doName="AnIn1" daName="q" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Dtt" lnClass="PSCH" lnInst="1" doName="TxTr" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Dtt" lnClass="PSCH" lnInst="1" doName="TxTr" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Amp" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Amp" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Amp" lnClass="GGIO" lnInst="1" doName="AnIn1" daName="mag.f" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Amp" lnClass="GGIO" lnInst="1" doName="AnIn1" daName="q" fc="MX"/>
            </DataSet>
            <DataSet name="Request" desc="Asks the neighbours for 3I0">
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn1" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn1" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn2" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn2" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn3" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn3" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn4" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn4" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn5" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn5" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="AnIn1" daName="mag.f" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="AnIn1" daName="q" fc="MX"/>
            </DataSet>
            <DataSet name="ReplyTo2" desc="Currents for circuit 2">
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="2" doName="IntIn1" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="2" doName="IntIn1" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="2" doName="IntIn2" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="2" doName="IntIn2" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="2" doName="IntIn3" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="2" doName="IntIn3" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="2" doName="IntIn4" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="2" doName="IntIn4" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="2" doName="A.neut" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="2" doName="A.phsA" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="2" doName="A.phsB" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="2" doName="A.phsC" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Pre" lnClass="MMXU" lnInst="2" doName="A.phsA" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Pre" lnClass="MMXU" lnInst="2" doName="A.phsB" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Pre" lnClass="MMXU" lnInst="2" doName="A.phsC" fc="MX"/>
            </DataSet>
            <DataSet name="Protection" desc="Starts and operations">
              <FCDA ldInst="LD0" lnClass="TVTR" lnInst="1" doName="FuFail" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="TVTR" lnInst="1" doName="FuFail" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="1" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="1" doName="Op" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="1" doName="Op" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="1" doName="Op" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="1" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="2" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="2" doName="Op" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="2" doName="Op" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="2" doName="Op" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="2" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="3" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="3" doName="Op" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="3" doName="Op" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="3" doName="Op" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="3" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Str" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Str" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Str" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Op" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Op" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Op" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Str" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Str" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Str" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Op" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Op" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Op" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Str" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Str" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Str" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Op" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Op" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Op" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTOC" lnInst="1" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTOC" lnInst="1" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTOC" lnInst="1" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTOC" lnInst="1" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTOC" lnInst="1" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSOF" lnInst="1" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSOF" lnInst="1" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="RxPrm1" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="RxPrm1" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="RxBlk1" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="RxBlk1" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="1" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="1" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="1" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="1" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="1" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="2" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="2" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="2" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="2" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="2" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Str" daName="q" fc="ST"/>
            </DataSet>
            <DataSet name="Events" desc="The trip and the location">
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RFLO" lnInst="1" doName="FltDiskm" fc="MX"/>
              <FCDA ldInst="LD0" lnClass="RFLO" lnInst="1" doName="FltR" fc="MX"/>
              <FCDA ldInst="LD0" lnClass="RFLO" lnInst="1" doName="FltLoop" fc="ST"/>
            </DataSet>
            <DataSet name="Scada" desc="Those, and the relay's state">
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RFLO" lnInst="1" doName="FltDiskm" fc="MX"/>
              <FCDA ldInst="LD0" lnClass="RFLO" lnInst="1" doName="FltR" fc="MX"/>
              <FCDA ldInst="LD0" lnClass="RFLO" lnInst="1" doName="FltLoop" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="LLN0" doName="Beh" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="LLN0" doName="Health" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="LPHD" lnInst="1" doName="PhyHealth" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="LPHD" lnInst="1" doName="Sim" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RREC" lnInst="1" doName="AutoRecSt" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RDRE" lnInst="1" doName="RcdMade" fc="ST"/>
            </DataSet>
            <ReportControl name="urcb01" datSet="Events" buffered="false" indexed="false" confRev="1">
              <TrgOps dchg="true" qchg="true" dupd="true" gi="true"/>
              <OptFields seqNum="true" timeStamp="true" dataSet="true" reasonCode="true" dataRef="true" configRef="true"/>
              <RptEnabled max="1"/>
            </ReportControl>
            <ReportControl name="brcb" datSet="Scada" buffered="true" confRev="1">
              <TrgOps dchg="true" qchg="true" dupd="true" gi="true"/>
              <OptFields entryID="true" bufOvfl="true" seqNum="true" timeStamp="true" dataSet="true" reasonCode="true" dataRef="true" configRef="true"/>
              <RptEnabled max="2"/>
            </ReportControl>
            <DOI name="Mod" desc="Mode at start">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
            <Inputs>
              <ExtRef intAddr="VA" iedName="MU_R1" ldInst="MU01" lnClass="TVTR" lnInst="1" doName="VolSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="VB" iedName="MU_R1" ldInst="MU01" lnClass="TVTR" lnInst="2" doName="VolSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="VC" iedName="MU_R1" ldInst="MU01" lnClass="TVTR" lnInst="3" doName="VolSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="IA" iedName="MU_R1" ldInst="MU01" lnClass="TCTR" lnInst="1" doName="AmpSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="IB" iedName="MU_R1" ldInst="MU01" lnClass="TCTR" lnInst="2" doName="AmpSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="IC" iedName="MU_R1" ldInst="MU01" lnClass="TCTR" lnInst="3" doName="AmpSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="Breaker.Pos" iedName="MU_R1" ldInst="MU01" lnClass="XCBR" lnInst="1" doName="Pos" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Breaker.PosA" iedName="MU_R1" ldInst="MU01" lnClass="XCBR" lnInst="2" doName="Pos" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Breaker.PosB" iedName="MU_R1" ldInst="MU01" lnClass="XCBR" lnInst="3" doName="Pos" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Breaker.PosC" iedName="MU_R1" ldInst="MU01" lnClass="XCBR" lnInst="4" doName="Pos" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Breaker.Coil" iedName="MU_R1" ldInst="MU01" lnClass="SCBR" lnInst="1" doName="ColOpn" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Parallel2.IA" iedName="MU_R2" ldInst="MU01" lnClass="TCTR" lnInst="1" doName="AmpSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="Parallel2.IB" iedName="MU_R2" ldInst="MU01" lnClass="TCTR" lnInst="2" doName="AmpSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="Parallel2.IC" iedName="MU_R2" ldInst="MU01" lnClass="TCTR" lnInst="3" doName="AmpSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="Parallel2.Pos" iedName="MU_R2" ldInst="MU01" lnClass="XCBR" lnInst="1" doName="Pos" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Parallel2.EarthPos" iedName="MU_R2" ldInst="MU01" lnClass="XSWI" lnInst="1" doName="Pos" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Parallel2.RemotePos" iedName="MU_S2" ldInst="MU01" lnClass="XCBR" lnInst="1" doName="Pos" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Remote.Opn.phsA" iedName="S1" ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Opn.phsB" iedName="S1" ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Opn.phsC" iedName="S1" ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.IncPrm.phsA" iedName="S1" ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.IncPrm.phsB" iedName="S1" ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.IncPrm.phsC" iedName="S1" ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.CBOpn" iedName="S1" ldInst="LD0" prefix="Opn" lnClass="GGIO" lnInst="1" doName="Ind1" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Prm" iedName="S1" ldInst="LD0" lnClass="PSCH" lnInst="1" doName="TxPrm" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Blk" iedName="S1" ldInst="LD0" lnClass="PSCH" lnInst="1" doName="TxBlk" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.PhsPrm.phsA" iedName="S1" ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.PhsPrm.phsB" iedName="S1" ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.PhsPrm.phsC" iedName="S1" ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.SefPrm.phsA" iedName="S1" ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.SefPrm.phsB" iedName="S1" ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.SefPrm.phsC" iedName="S1" ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.PwrPrm" iedName="S1" ldInst="LD0" prefix="Pwr" lnClass="PSCH" lnInst="1" doName="TxPrm" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Pwr" iedName="S1" ldInst="LD0" prefix="Pwr" lnClass="GGIO" lnInst="1" doName="AnIn1" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Parallel2.BusTrip" iedName="R2" ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpEx" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Trip"/>
              <ExtRef intAddr="Remote.Int.phsA" iedName="S1" ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Int.phsB" iedName="S1" ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Int.phsC" iedName="S1" ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Dtt" iedName="S1" ldInst="LD0" prefix="Dtt" lnClass="PSCH" lnInst="1" doName="TxTr" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.SwgPrm.phsA" iedName="S1" ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.SwgPrm.phsB" iedName="S1" ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.SwgPrm.phsC" iedName="S1" ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.AmpPrm" iedName="S1" ldInst="LD0" prefix="Amp" lnClass="PSCH" lnInst="1" doName="TxPrm" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Amp" iedName="S1" ldInst="LD0" prefix="Amp" lnClass="GGIO" lnInst="1" doName="AnIn1" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Parallel2.Request.Counter" iedName="R2" ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn1" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Request"/>
              <ExtRef intAddr="Parallel2.Request.Inception" iedName="R2" ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn2" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Request"/>
              <ExtRef intAddr="Parallel2.Request.Start" iedName="R2" ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn3" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Request"/>
              <ExtRef intAddr="Parallel2.Request.End" iedName="R2" ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn4" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Request"/>
              <ExtRef intAddr="Parallel2.Request.Age" iedName="R2" ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn5" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Request"/>
              <ExtRef intAddr="Parallel2.Request.Hz" iedName="R2" ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="AnIn1" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Request"/>
              <ExtRef intAddr="Parallel2.Reply.Counter" iedName="R2" ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="1" doName="IntIn1" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo1"/>
              <ExtRef intAddr="Parallel2.Reply.Start" iedName="R2" ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="1" doName="IntIn2" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo1"/>
              <ExtRef intAddr="Parallel2.Reply.End" iedName="R2" ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="1" doName="IntIn3" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo1"/>
              <ExtRef intAddr="Parallel2.Reply.Ref" iedName="R2" ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="1" doName="IntIn4" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo1"/>
              <ExtRef intAddr="Parallel2.Reply.3I0" iedName="R2" ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="1" doName="A.neut" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo1"/>
              <ExtRef intAddr="Parallel2.Reply.IA" iedName="R2" ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="1" doName="A.phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo1"/>
              <ExtRef intAddr="Parallel2.Reply.IB" iedName="R2" ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="1" doName="A.phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo1"/>
              <ExtRef intAddr="Parallel2.Reply.IC" iedName="R2" ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="1" doName="A.phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo1"/>
              <ExtRef intAddr="Parallel2.Reply.PreIA" iedName="R2" ldInst="LD0" prefix="Pre" lnClass="MMXU" lnInst="1" doName="A.phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo1"/>
              <ExtRef intAddr="Parallel2.Reply.PreIB" iedName="R2" ldInst="LD0" prefix="Pre" lnClass="MMXU" lnInst="1" doName="A.phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo1"/>
              <ExtRef intAddr="Parallel2.Reply.PreIC" iedName="R2" ldInst="LD0" prefix="Pre" lnClass="MMXU" lnInst="1" doName="A.phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo1"/>
              <ExtRef intAddr="Parallel2.Trip" iedName="R2" ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Trip"/>
            </Inputs>
            <GSEControl name="Trip" datSet="Trip" confRev="1" type="GOOSE" appID="R1_Trip"/>
            <GSEControl name="Pilot" datSet="Pilot" confRev="1" type="GOOSE" appID="R1_Pilot"/>
            <GSEControl name="Request" datSet="Request" confRev="1" type="GOOSE" appID="R1_Request"/>
            <GSEControl name="ReplyTo2" datSet="ReplyTo2" confRev="1" type="GOOSE" appID="R1_ReplyTo2"/>
            <GSEControl name="Protection" datSet="Protection" confRev="1" type="GOOSE" appID="R1_Protection"/>
            <SettingControl numOfSGs="3" actSG="1" desc="The parallel circuit is 1 in service, 2 open, 3 earthed"/>
          </LN0>
          <LN lnClass="LPHD" inst="1" lnType="TL_LPHD_Relay" desc="The device">
            <DOI name="Sim" desc="Accept simulated frames">
              <DAI name="stVal"><Val>true</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="RREC" inst="1" lnType="TL_RREC" desc="Auto-reclose">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>off</Val></DAI>
            </DOI>
            <DOI name="Rec1Tmms1" desc="Dead time, ms">
              <DAI name="setVal"><Val>500</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>2147483647</Val></DAI>
            </DOI>
            <DOI name="RclTmms" desc="Reclaim time, ms">
              <DAI name="setVal"><Val>5000</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>2147483647</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="RFLO" inst="1" lnType="TL_RFLO" desc="Fault locator"/>
          <LN lnClass="MMXU" inst="1" lnType="TL_MMXU" desc="Measurements"/>
          <LN lnClass="MSQI" inst="1" lnType="TL_MSQI" desc="Sequence quantities"/>
          <LN lnClass="RDRE" inst="1" lnType="TL_RDRE" desc="Fault recorder"/>
          <LN lnClass="TVTR" inst="1" lnType="TL_TVTR_1" desc="The voltage input: its ratings and its fuses">
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
            <DOI name="VRtg" desc="Nominal voltage, primary V between phases">
              <SDI name="setMag"><DAI name="f"><Val>230000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>2000000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN prefix="Pol" lnClass="PTUC" inst="1" lnType="TL_PTUC_Pol1" desc="Open pole and pole discrepancy">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
            <DOI name="OpDlTmms" desc="Its delay, ms">
              <DAI name="setVal"><Val>1000</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>100000</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="RPSB" inst="1" lnType="TL_RPSB_1" desc="Power-swing blocking and out-of-step tripping">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Inc" lnClass="PSCH" inst="1" lnType="TL_PSCH_Inc1" desc="Directional comparison on incremental quantities">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="PDIF" inst="1" lnType="TL_PDIF_1" desc="Line differential, by phase">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>off</Val></DAI>
            </DOI>
            <DOI name="LoSet" desc="Pickup of a phase, primary A">
              <SDI name="setMag"><DAI name="f"><Val>100</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="PDIF" inst="2" lnType="TL_PDIF_2" desc="Line differential, negative sequence">
            <DOI name="LoSet" desc="Pickup of 3I2, primary A">
              <SDI name="setMag"><DAI name="f"><Val>100</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="PDIF" inst="3" lnType="TL_PDIF_3" desc="Line differential, zero sequence">
            <DOI name="LoSet" desc="Pickup of 3I0, primary A">
              <SDI name="setMag"><DAI name="f"><Val>100</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="PDIS" inst="1" lnType="TL_PDIS_1" desc="Zone 1">
            <DOI name="RisLod" desc="Least load, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>70</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000000</Val></DAI></SDI>
            </DOI>
            <DOI name="AngLod" desc="Widest load angle, degrees">
              <SDI name="setMag"><DAI name="f"><Val>35</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>80</Val></DAI></SDI>
            </DOI>
            <DOI name="PoRch" desc="Reach, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">15.61061524</Val><Val sGroup="2">15.61061524</Val><Val sGroup="3">15.61061524</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.0001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
            <DOI name="LinAng" desc="Angle of the reach, degrees">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">82.86114418</Val><Val sGroup="2">82.86114418</Val><Val sGroup="3">82.86114418</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>5</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>90</Val></DAI></SDI>
            </DOI>
            <DOI name="K0Fact" desc="K0, which multiplies 3I0">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">0.556078522</Val><Val sGroup="2">0.556078522</Val><Val sGroup="3">0.3043722454</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100</Val></DAI></SDI>
            </DOI>
            <DOI name="K0FactAng" desc="Its angle, degrees">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">-10.26189304</Val><Val sGroup="2">-10.26189304</Val><Val sGroup="3">-3.996904848</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>-360</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>360</Val></DAI></SDI>
            </DOI>
            <DOI name="OpDlTmms" desc="Delay, ms">
              <DAI name="setVal"><Val sGroup="1">0</Val><Val sGroup="2">0</Val><Val sGroup="3">0</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>60000</Val></DAI>
            </DOI>
            <DOI name="RisGndRch" desc="Resistive reach to earth, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">31.22123048</Val><Val sGroup="2">31.22123048</Val><Val sGroup="3">31.22123048</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="RisPhRch" desc="Resistive reach between phases, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">31.22123048</Val><Val sGroup="2">31.22123048</Val><Val sGroup="3">31.22123048</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="PDIS" inst="2" lnType="TL_PDIS_2" desc="Zone 2">
            <DOI name="PoRch" desc="Reach, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">25.36724976</Val><Val sGroup="2">25.36724976</Val><Val sGroup="3">25.36724976</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.0001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
            <DOI name="LinAng" desc="Angle of the reach, degrees">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">82.86114418</Val><Val sGroup="2">82.86114418</Val><Val sGroup="3">82.86114418</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>5</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>90</Val></DAI></SDI>
            </DOI>
            <DOI name="K0Fact" desc="K0, which multiplies 3I0">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">1.088108426</Val><Val sGroup="2">0.556078522</Val><Val sGroup="3">0.556078522</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100</Val></DAI></SDI>
            </DOI>
            <DOI name="K0FactAng" desc="Its angle, degrees">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">-11.1473278</Val><Val sGroup="2">-10.26189304</Val><Val sGroup="3">-10.26189304</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>-360</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>360</Val></DAI></SDI>
            </DOI>
            <DOI name="OpDlTmms" desc="Delay, ms">
              <DAI name="setVal"><Val sGroup="1">300</Val><Val sGroup="2">300</Val><Val sGroup="3">300</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>60000</Val></DAI>
            </DOI>
            <DOI name="RisGndRch" desc="Resistive reach to earth, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">49</Val><Val sGroup="2">49</Val><Val sGroup="3">49</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="RisPhRch" desc="Resistive reach between phases, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">49</Val><Val sGroup="2">49</Val><Val sGroup="3">49</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="PDIS" inst="3" lnType="TL_PDIS_3" desc="Zone 3, looking backwards">
            <DOI name="PoRch" desc="Reach, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">30.44069972</Val><Val sGroup="2">30.44069972</Val><Val sGroup="3">30.44069972</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.0001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
            <DOI name="LinAng" desc="Angle of the reach, degrees">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">82.86114418</Val><Val sGroup="2">82.86114418</Val><Val sGroup="3">82.86114418</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>5</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>90</Val></DAI></SDI>
            </DOI>
            <DOI name="K0Fact" desc="K0, which multiplies 3I0">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">1.088108426</Val><Val sGroup="2">1.088108426</Val><Val sGroup="3">1.088108426</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100</Val></DAI></SDI>
            </DOI>
            <DOI name="K0FactAng" desc="Its angle, degrees">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">-11.1473278</Val><Val sGroup="2">-11.1473278</Val><Val sGroup="3">-11.1473278</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>-360</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>360</Val></DAI></SDI>
            </DOI>
            <DOI name="OpDlTmms" desc="Delay, ms">
              <DAI name="setVal"><Val sGroup="1">1000</Val><Val sGroup="2">1000</Val><Val sGroup="3">1000</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>60000</Val></DAI>
            </DOI>
            <DOI name="RisGndRch" desc="Resistive reach to earth, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">59.5</Val><Val sGroup="2">59.5</Val><Val sGroup="3">59.5</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="RisPhRch" desc="Resistive reach between phases, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">59.5</Val><Val sGroup="2">59.5</Val><Val sGroup="3">59.5</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="PTOC" inst="1" lnType="TL_PTOC_1" desc="Directional earth-fault overcurrent">
            <DOI name="StrVal" desc="Pickup of 3I0, primary A">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">100</Val><Val sGroup="2">100</Val><Val sGroup="3">100</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
            <DOI name="OpDlTmms" desc="Least delay, ms">
              <DAI name="setVal"><Val sGroup="1">600</Val><Val sGroup="2">600</Val><Val sGroup="3">600</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>60000</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="RDIR" inst="1" lnType="TL_RDIR_1" desc="Direction of earth faults">
            <DOI name="ChrAng" desc="Characteristic angle, degrees">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">82.86114418</Val><Val sGroup="2">82.86114418</Val><Val sGroup="3">82.86114418</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>90</Val></DAI></SDI>
            </DOI>
            <DOI name="PolQty" desc="Polarising quantity">
              <DAI name="setVal"><Val sGroup="1">Negative Sequence Voltage</Val><Val sGroup="2">Negative Sequence Voltage</Val><Val sGroup="3">Negative Sequence Voltage</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="PSOF" inst="1" lnType="TL_PSOF_1" desc="Switch onto fault">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="PSCH" inst="1" lnType="TL_PSCH_1" desc="Pilot scheme"/>
          <LN prefix="Opn" lnClass="GGIO" inst="1" lnType="TL_GGIO_Opn1" desc="This end is open, or has just closed"/>
          <LN prefix="Phs" lnClass="PSCH" inst="1" lnType="TL_PSCH_Phs1" desc="Permissives by phase"/>
          <LN prefix="Sef" lnClass="PSCH" inst="1" lnType="TL_PSCH_Sef1" desc="Directional comparison for high-resistance earth faults">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Pwr" lnClass="PSCH" inst="1" lnType="TL_PSCH_Pwr1" desc="Comparison of the ends' active power">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Pwr" lnClass="GGIO" inst="1" lnType="TL_GGIO_Pwr1" desc="The least active power that this end feeds into the line, in watts"/>
          <LN prefix="Emg" lnClass="PTOC" inst="1" lnType="TL_PTOC_Emg1" desc="Emergency overcurrent">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
            <DOI name="StrVal" desc="Pickup of a phase current, primary A">
              <SDI name="setMag"><DAI name="f"><Val>1897.008027</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.01</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="OpDlTmms" desc="Its delay, ms">
              <DAI name="setVal"><Val>500</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>100000</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Emg" lnClass="PTOC" inst="2" lnType="TL_PTOC_Emg2" desc="Emergency overcurrent, unbalanced">
            <DOI name="StrVal" desc="Pickup of 3I0 or 3I2, primary A">
              <SDI name="setMag"><DAI name="f"><Val>100</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
            <DOI name="OpDlTmms" desc="Its least delay, ms">
              <DAI name="setVal"><Val>900</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>100000</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="RBRF" inst="1" lnType="TL_RBRF_1" desc="Breaker failure">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
            <DOI name="DetValA" desc="Current detector, primary A">
              <SDI name="setMag"><DAI name="f"><Val>50</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.005</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
            <DOI name="TPTrTmms" desc="Delay of the retrip, ms">
              <DAI name="setVal"><Val>25</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>60000</Val></DAI>
            </DOI>
            <DOI name="FailTmms" desc="Delay of the bus trip, ms">
              <DAI name="setVal"><Val>108</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>100000</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Int" lnClass="PSCH" inst="1" lnType="TL_PSCH_Int1" desc="Intertrip">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Dtt" lnClass="PSCH" inst="1" lnType="TL_PSCH_Dtt1" desc="Direct transfer trip">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Swg" lnClass="PSCH" inst="1" lnType="TL_PSCH_Swg1" desc="Comparison of the power's direction in a swing">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Amp" lnClass="PSCH" inst="1" lnType="TL_PSCH_Amp1" desc="Comparison of the size of the ends' currents">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Amp" lnClass="GGIO" inst="1" lnType="TL_GGIO_Amp1" desc="The least that this end carries of a lasting fault current, in amperes"/>
          <LN lnClass="RSYN" inst="1" lnType="TL_RSYN_1" desc="Synchronism check">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
            <DOI name="DifAng" desc="Greatest angle, degrees">
              <SDI name="setMag"><DAI name="f"><Val>40</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>90</Val></DAI></SDI>
            </DOI>
            <DOI name="DifHz" desc="Greatest slip, Hz">
              <SDI name="setMag"><DAI name="f"><Val>0.2</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.003</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>2</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="PTRC" inst="1" lnType="TL_PTRC_1" desc="Trip"/>
          <LN lnClass="ZLIN" inst="1" lnType="TL_ZLIN_Coupled" desc="Circuit 1 and its coupling to circuit 2">
            <DOI name="LinLenkm" desc="Length, km">
              <SDI name="setMag"><DAI name="f"><Val>40</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>10000</Val></DAI></SDI>
            </DOI>
            <DOI name="RPs" desc="R1 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>2.425</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="XPs" desc="X1 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>19.362</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1e-06</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="RZer" desc="R0 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>12.16</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="XZer" desc="X0 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>50.425</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1e-06</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="RmZer" desc="R0m of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>10.251</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>-1000000</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="XmZer" desc="X0m of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>29.418</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>-1000000</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN prefix="Par2" lnClass="ZLIN" inst="1" lnType="TL_ZLIN_Parallel" desc="Circuit 2">
            <DOI name="RPs" desc="R1 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>2.425</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="XPs" desc="X1 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>19.362</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1e-06</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="RZer" desc="R0 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>12.16</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="XZer" desc="X0 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>50.425</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1e-06</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN prefix="Req" lnClass="GGIO" inst="1" lnType="TL_GGIO" desc="Request for the neighbours' 3I0"/>
          <LN prefix="Rep" lnClass="GGIO" inst="2" lnType="TL_GGIO" desc="Reply to circuit 2: the window"/>
          <LN prefix="Rep" lnClass="MMXU" inst="2" lnType="TL_MMXU_Currents" desc="Reply to circuit 2: in the fault"/>
          <LN prefix="Pre" lnClass="MMXU" inst="2" lnType="TL_MMXU_Currents" desc="Reply to circuit 2: before it"/>
          <LN lnClass="LGOS" inst="1" lnType="TL_LGOS" desc="Position of MU_R1">
            <DOI name="GoCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>MU_R1MU01/LLN0.Position</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LGOS" inst="2" lnType="TL_LGOS" desc="Position of MU_R2">
            <DOI name="GoCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>MU_R2MU01/LLN0.Position</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LGOS" inst="3" lnType="TL_LGOS" desc="Position of MU_S2">
            <DOI name="GoCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>MU_S2MU01/LLN0.Position</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LGOS" inst="4" lnType="TL_LGOS" desc="Pilot of S1">
            <DOI name="GoCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>S1LD0/LLN0.Pilot</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LGOS" inst="5" lnType="TL_LGOS" desc="Trip of R2">
            <DOI name="GoCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>R2LD0/LLN0.Trip</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LGOS" inst="6" lnType="TL_LGOS" desc="Request of R2">
            <DOI name="GoCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>R2LD0/LLN0.Request</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LGOS" inst="7" lnType="TL_LGOS" desc="ReplyTo1 of R2">
            <DOI name="GoCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>R2LD0/LLN0.ReplyTo1</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LSVS" inst="1" lnType="TL_LSVS" desc="MSVCB01 of MU_R1">
            <DOI name="SvCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>MU_R1MU01/LLN0.MSVCB01</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LSVS" inst="2" lnType="TL_LSVS" desc="MSVCB01 of MU_R2">
            <DOI name="SvCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>MU_R2MU01/LLN0.MSVCB01</Val></DAI>
            </DOI>
          </LN>
        </LDevice>
      </Server>
    </AccessPoint>
  </IED>
  <IED name="MU_R1" desc="Merging unit and switchgear of circuit 1 at bus R" type="Merging unit" manufacturer="twinline" configVersion="1" originalSclVersion="2007" originalSclRevision="B" originalSclRelease="4">
    <Private type="twinline">
      <unit xmlns="urn:twinline:scl" version="1" bus="R" circuit="1"/>
    </Private>
    <Services nameLength="64">
      <GOOSE max="1"/>
      <SMVsc max="2"/>
      <ClientServices goose="true"/>
    </Services>
    <AccessPoint name="P1">
      <Server>
        <Authentication/>
        <LDevice inst="MU01">
          <LN0 lnClass="LLN0" inst="" lnType="TL_LLN0">
            <DataSet name="PhsMeas1" desc="Currents and voltages">
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="1" doName="AmpSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="1" doName="AmpSv" daName="q" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="2" doName="AmpSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="2" doName="AmpSv" daName="q" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="3" doName="AmpSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="3" doName="AmpSv" daName="q" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="4" doName="AmpSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="4" doName="AmpSv" daName="q" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="1" doName="VolSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="1" doName="VolSv" daName="q" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="2" doName="VolSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="2" doName="VolSv" daName="q" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="3" doName="VolSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="3" doName="VolSv" daName="q" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="4" doName="VolSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="4" doName="VolSv" daName="q" fc="MX"/>
            </DataSet>
            <DataSet name="Position" desc="Breaker and earthing switch">
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="1" doName="Pos" daName="stVal" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="1" doName="Pos" daName="q" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XSWI" lnInst="1" doName="Pos" daName="stVal" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XSWI" lnInst="1" doName="Pos" daName="q" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="2" doName="Pos" daName="stVal" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="2" doName="Pos" daName="q" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="3" doName="Pos" daName="stVal" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="3" doName="Pos" daName="q" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="4" doName="Pos" daName="stVal" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="4" doName="Pos" daName="q" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="SCBR" lnInst="1" doName="ColOpn" daName="stVal" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="SCBR" lnInst="1" doName="ColOpn" daName="q" fc="ST"/>
            </DataSet>
            <DOI name="Mod" desc="Mode at start">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
            <Inputs>
              <ExtRef intAddr="Trip" iedName="R1" ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Trip"/>
              <ExtRef intAddr="Trip2" iedName="R1" ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpIn" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Trip"/>
              <ExtRef intAddr="Close" iedName="R1" ldInst="LD0" lnClass="RREC" lnInst="1" doName="OpCls" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Trip"/>
              <ExtRef intAddr="BusTrip" iedName="R1" ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpEx" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Trip"/>
            </Inputs>
            <GSEControl name="Position" datSet="Position" confRev="1" type="GOOSE" appID="MU_R1_Position"/>
            <SampledValueControl name="MSVCB01" datSet="PhsMeas1" confRev="1" smvID="MU_R1MU0101" smpRate="80" smpMod="SmpPerPeriod" nofASDU="1">
              <SmvOpts sampleSynchronized="true"/>
            </SampledValueControl>
          </LN0>
          <LN lnClass="LPHD" inst="1" lnType="TL_LPHD" desc="The device">
            <DOI name="Sim" desc="Accept simulated frames">
              <DAI name="stVal"><Val>true</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="TCTR" inst="1" lnType="TL_TCTR" desc="Phase A current">
            <DOI name="ARtg" desc="Rated current, primary A">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>10000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>400</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="TCTR" inst="2" lnType="TL_TCTR" desc="Phase B current">
            <DOI name="ARtg" desc="Rated current, primary A">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>10000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>400</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="TCTR" inst="3" lnType="TL_TCTR" desc="Phase C current">
            <DOI name="ARtg" desc="Rated current, primary A">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>10000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>400</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="TCTR" inst="4" lnType="TL_TCTR" desc="Neutral current">
            <DOI name="ARtg" desc="Rated current, primary A">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>10000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>400</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="TVTR" inst="1" lnType="TL_TVTR" desc="Phase A voltage">
            <DOI name="VRtg" desc="Nominal voltage, primary V between phases">
              <SDI name="setMag"><DAI name="f"><Val>230000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>2000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="TVTR" inst="2" lnType="TL_TVTR" desc="Phase B voltage">
            <DOI name="VRtg" desc="Nominal voltage, primary V between phases">
              <SDI name="setMag"><DAI name="f"><Val>230000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>2000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="TVTR" inst="3" lnType="TL_TVTR" desc="Phase C voltage">
            <DOI name="VRtg" desc="Nominal voltage, primary V between phases">
              <SDI name="setMag"><DAI name="f"><Val>230000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>2000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="TVTR" inst="4" lnType="TL_TVTR" desc="Neutral voltage">
            <DOI name="VRtg" desc="Nominal voltage, primary V between phases">
              <SDI name="setMag"><DAI name="f"><Val>230000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>2000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="XCBR" inst="1" lnType="TL_XCBR" desc="Circuit breaker"/>
          <LN lnClass="XCBR" inst="2" lnType="TL_XCBR" desc="Its pole A"/>
          <LN lnClass="XCBR" inst="3" lnType="TL_XCBR" desc="Its pole B"/>
          <LN lnClass="XCBR" inst="4" lnType="TL_XCBR" desc="Its pole C"/>
          <LN lnClass="XSWI" inst="1" lnType="TL_XSWI" desc="Earthing switch"/>
          <LN lnClass="SCBR" inst="1" lnType="TL_SCBR" desc="The breaker's trip coils"/>
        </LDevice>
      </Server>
    </AccessPoint>
  </IED>
  <IED name="R2" desc="Line protection of circuit 2 at bus R" type="Line protection" manufacturer="twinline" configVersion="1" originalSclVersion="2007" originalSclRevision="B" originalSclRelease="4">
    <Private type="twinline">
      <relay xmlns="urn:twinline:scl" version="1" bus="R" circuit="2">
        <network z1_tolerance="0.01" z0_tolerance="0.05">
          <buses name="S"/>
          <buses name="R"/>
          <circuits number="1" from_bus="S" to_bus="R" state="in_service"/>
          <circuits number="2" from_bus="S" to_bus="R" state="in_service"/>
          <sources bus="S" z1_ohm="0.808 11.59" z0_ohm="18.806 79.488"/>
          <sources bus="R" z1_ohm="0.808 11.59" z0_ohm="18.806 79.488"/>
        </network>
        <section circuits="1 2" c1_nf_per_km="9.106957 9.106957" c0_nf_per_km="5.908009 -1.610186 -1.610186 5.908009"/>
        <protection min_current_a="100" charging_a="18.23608487" groups_follow="true" capacitor_vt="false" fuse_failure="true" fast_zone1="true" mutual_compensation="false" mutual_guard="1.35">
          <power_swing out_of_step="false" most_slips="1"/>
          <direction current_reversal="true"/>
          <incremental pickup_a="200"/>
          <differential slope="0.4"/>
          <distance banks_ohm="0" banks_v="132790.5619"/>
          <in_service k0_shift_after_switching="-0.260198033 0.05565126382">
            <zone1 shape="mho" trips="true"/>
            <zone2 shape="mho" trips="true"/>
            <zone3 shape="mho" trips="false"/>
            <earth_fault enabled="true"/>
          </in_service>
          <open k0_shift_after_switching="0 0">
            <zone1 shape="mho" trips="true"/>
            <zone2 shape="mho" trips="true"/>
            <zone3 shape="mho" trips="false"/>
            <earth_fault enabled="true"/>
          </open>
          <earthed k0_shift_after_switching="0 0">
            <zone1 shape="mho" trips="true"/>
            <zone2 shape="mho" trips="true"/>
            <zone3 shape="mho" trips="false"/>
            <earth_fault enabled="true"/>
          </earthed>
          <scheme pilot="pott" channel_delay_s="0" echo="true" weak_infeed_trip="true"/>
          <by_phase shunt_s="0.0001373296762"/>
          <power_balance pickup_a="200"/>
          <synchronism most_difference_pu="0.3" dead_line_delay_ms="400" line_side_vts="false"/>
          <trip tripping="three_pole"/>
        </protection>
        <exchange way="request" reply_timeout_s="0.5" freeze_delay_s="0.02" reference="V1" scale="1"/>
        <reclose/>
      </relay>
    </Private>
    <Services nameLength="64">
      <DynAssociation/>
      <SettingGroups/>
      <GetDirectory/>
      <GetDataObjectDefinition/>
      <GetDataSetValue/>
      <ReadWrite/>
      <ConfDataSet max="20" maxAttributes="256"/>
      <ConfReportControl max="4"/>
      <GetCBValues/>
      <ReportSettings datSet="Dyn" rptID="Dyn" optFields="Dyn" bufTime="Dyn" trgOps="Dyn" intgPd="Dyn"/>
      <FileHandling/>
      <GOOSE max="16"/>
      <ClientServices goose="true" sv="true"/>
      <SupSubscription maxGo="32" maxSv="8"/>
    </Services>
    <AccessPoint name="P1">
      <Server>
        <Authentication/>
        <LDevice inst="LD0">
          <LN0 lnClass="LLN0" inst="" lnType="TL_LLN0_Relay">
            <DataSet name="Trip" desc="Trip and reclose">
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RREC" lnInst="1" doName="OpCls" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RREC" lnInst="1" doName="OpCls" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpIn" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpIn" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpIn" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpIn" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpIn" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpEx" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpEx" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" daName="phsC" fc="ST"/>
            </DataSet>
            <DataSet name="Pilot" desc="To the far end">
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="TxBlk" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="TxBlk" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Opn" lnClass="GGIO" lnInst="1" doName="Ind1" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Opn" lnClass="GGIO" lnInst="1" doName="Ind1" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pwr" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pwr" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pwr" lnClass="GGIO" lnInst="1" doName="AnIn1" daName="mag.f" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Pwr" lnClass="GGIO" lnInst="1" doName="AnIn1" daName="q" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Dtt" lnClass="PSCH" lnInst="1" doName="TxTr" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Dtt" lnClass="PSCH" lnInst="1" doName="TxTr" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Amp" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Amp" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Amp" lnClass="GGIO" lnInst="1" doName="AnIn1" daName="mag.f" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Amp" lnClass="GGIO" lnInst="1" doName="AnIn1" daName="q" fc="MX"/>
            </DataSet>
            <DataSet name="Request" desc="Asks the neighbours for 3I0">
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn1" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn1" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn2" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn2" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn3" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn3" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn4" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn4" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn5" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn5" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="AnIn1" daName="mag.f" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="AnIn1" daName="q" fc="MX"/>
            </DataSet>
            <DataSet name="ReplyTo1" desc="Currents for circuit 1">
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="1" doName="IntIn1" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="1" doName="IntIn1" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="1" doName="IntIn2" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="1" doName="IntIn2" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="1" doName="IntIn3" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="1" doName="IntIn3" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="1" doName="IntIn4" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="1" doName="IntIn4" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="1" doName="A.neut" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="1" doName="A.phsA" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="1" doName="A.phsB" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="1" doName="A.phsC" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Pre" lnClass="MMXU" lnInst="1" doName="A.phsA" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Pre" lnClass="MMXU" lnInst="1" doName="A.phsB" fc="MX"/>
              <FCDA ldInst="LD0" prefix="Pre" lnClass="MMXU" lnInst="1" doName="A.phsC" fc="MX"/>
            </DataSet>
            <DataSet name="Protection" desc="Starts and operations">
              <FCDA ldInst="LD0" lnClass="TVTR" lnInst="1" doName="FuFail" daName="stVal" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="TVTR" lnInst="1" doName="FuFail" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="1" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="1" doName="Op" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="1" doName="Op" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="1" doName="Op" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="1" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="2" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="2" doName="Op" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="2" doName="Op" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="2" doName="Op" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="2" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="3" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="3" doName="Op" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="3" doName="Op" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="3" doName="Op" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIF" lnInst="3" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Str" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Str" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Str" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Op" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Op" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Op" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Str" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Str" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Str" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Op" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Op" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Op" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="2" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Str" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Str" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Str" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Op" daName="phsA" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Op" daName="phsB" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Op" daName="phsC" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PDIS" lnInst="3" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTOC" lnInst="1" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTOC" lnInst="1" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTOC" lnInst="1" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTOC" lnInst="1" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTOC" lnInst="1" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSOF" lnInst="1" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSOF" lnInst="1" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="RxPrm1" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="RxPrm1" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="RxBlk1" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PSCH" lnInst="1" doName="RxBlk1" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="1" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="1" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="1" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="1" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="1" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="2" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="2" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="2" doName="Str" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="2" doName="Op" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" prefix="Emg" lnClass="PTOC" lnInst="2" doName="Op" daName="q" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Str" daName="general" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Str" daName="dirGeneral" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Str" daName="q" fc="ST"/>
            </DataSet>
            <DataSet name="Events" desc="The trip and the location">
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RFLO" lnInst="1" doName="FltDiskm" fc="MX"/>
              <FCDA ldInst="LD0" lnClass="RFLO" lnInst="1" doName="FltR" fc="MX"/>
              <FCDA ldInst="LD0" lnClass="RFLO" lnInst="1" doName="FltLoop" fc="ST"/>
            </DataSet>
            <DataSet name="Scada" desc="Those, and the relay's state">
              <FCDA ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RFLO" lnInst="1" doName="FltDiskm" fc="MX"/>
              <FCDA ldInst="LD0" lnClass="RFLO" lnInst="1" doName="FltR" fc="MX"/>
              <FCDA ldInst="LD0" lnClass="RFLO" lnInst="1" doName="FltLoop" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="LLN0" doName="Beh" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="LLN0" doName="Health" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="LPHD" lnInst="1" doName="PhyHealth" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="LPHD" lnInst="1" doName="Sim" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RREC" lnInst="1" doName="AutoRecSt" fc="ST"/>
              <FCDA ldInst="LD0" lnClass="RDRE" lnInst="1" doName="RcdMade" fc="ST"/>
            </DataSet>
            <ReportControl name="urcb01" datSet="Events" buffered="false" indexed="false" confRev="1">
              <TrgOps dchg="true" qchg="true" dupd="true" gi="true"/>
              <OptFields seqNum="true" timeStamp="true" dataSet="true" reasonCode="true" dataRef="true" configRef="true"/>
              <RptEnabled max="1"/>
            </ReportControl>
            <ReportControl name="brcb" datSet="Scada" buffered="true" confRev="1">
              <TrgOps dchg="true" qchg="true" dupd="true" gi="true"/>
              <OptFields entryID="true" bufOvfl="true" seqNum="true" timeStamp="true" dataSet="true" reasonCode="true" dataRef="true" configRef="true"/>
              <RptEnabled max="2"/>
            </ReportControl>
            <DOI name="Mod" desc="Mode at start">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
            <Inputs>
              <ExtRef intAddr="VA" iedName="MU_R2" ldInst="MU01" lnClass="TVTR" lnInst="1" doName="VolSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="VB" iedName="MU_R2" ldInst="MU01" lnClass="TVTR" lnInst="2" doName="VolSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="VC" iedName="MU_R2" ldInst="MU01" lnClass="TVTR" lnInst="3" doName="VolSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="IA" iedName="MU_R2" ldInst="MU01" lnClass="TCTR" lnInst="1" doName="AmpSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="IB" iedName="MU_R2" ldInst="MU01" lnClass="TCTR" lnInst="2" doName="AmpSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="IC" iedName="MU_R2" ldInst="MU01" lnClass="TCTR" lnInst="3" doName="AmpSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="Breaker.Pos" iedName="MU_R2" ldInst="MU01" lnClass="XCBR" lnInst="1" doName="Pos" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Breaker.PosA" iedName="MU_R2" ldInst="MU01" lnClass="XCBR" lnInst="2" doName="Pos" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Breaker.PosB" iedName="MU_R2" ldInst="MU01" lnClass="XCBR" lnInst="3" doName="Pos" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Breaker.PosC" iedName="MU_R2" ldInst="MU01" lnClass="XCBR" lnInst="4" doName="Pos" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Breaker.Coil" iedName="MU_R2" ldInst="MU01" lnClass="SCBR" lnInst="1" doName="ColOpn" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Parallel1.IA" iedName="MU_R1" ldInst="MU01" lnClass="TCTR" lnInst="1" doName="AmpSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="Parallel1.IB" iedName="MU_R1" ldInst="MU01" lnClass="TCTR" lnInst="2" doName="AmpSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="Parallel1.IC" iedName="MU_R1" ldInst="MU01" lnClass="TCTR" lnInst="3" doName="AmpSv" serviceType="SMV" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="MSVCB01"/>
              <ExtRef intAddr="Parallel1.Pos" iedName="MU_R1" ldInst="MU01" lnClass="XCBR" lnInst="1" doName="Pos" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Parallel1.EarthPos" iedName="MU_R1" ldInst="MU01" lnClass="XSWI" lnInst="1" doName="Pos" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Parallel1.RemotePos" iedName="MU_S1" ldInst="MU01" lnClass="XCBR" lnInst="1" doName="Pos" serviceType="GOOSE" srcLDInst="MU01" srcLNClass="LLN0" srcCBName="Position"/>
              <ExtRef intAddr="Remote.Opn.phsA" iedName="S2" ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Opn.phsB" iedName="S2" ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Opn.phsC" iedName="S2" ldInst="LD0" prefix="Pol" lnClass="PTUC" lnInst="1" doName="Str" daName="phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.IncPrm.phsA" iedName="S2" ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.IncPrm.phsB" iedName="S2" ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.IncPrm.phsC" iedName="S2" ldInst="LD0" prefix="Inc" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.CBOpn" iedName="S2" ldInst="LD0" prefix="Opn" lnClass="GGIO" lnInst="1" doName="Ind1" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Prm" iedName="S2" ldInst="LD0" lnClass="PSCH" lnInst="1" doName="TxPrm" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Blk" iedName="S2" ldInst="LD0" lnClass="PSCH" lnInst="1" doName="TxBlk" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.PhsPrm.phsA" iedName="S2" ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.PhsPrm.phsB" iedName="S2" ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.PhsPrm.phsC" iedName="S2" ldInst="LD0" prefix="Phs" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.SefPrm.phsA" iedName="S2" ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.SefPrm.phsB" iedName="S2" ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.SefPrm.phsC" iedName="S2" ldInst="LD0" prefix="Sef" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.PwrPrm" iedName="S2" ldInst="LD0" prefix="Pwr" lnClass="PSCH" lnInst="1" doName="TxPrm" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Pwr" iedName="S2" ldInst="LD0" prefix="Pwr" lnClass="GGIO" lnInst="1" doName="AnIn1" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Parallel1.BusTrip" iedName="R1" ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpEx" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Trip"/>
              <ExtRef intAddr="Remote.Int.phsA" iedName="S2" ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Int.phsB" iedName="S2" ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Int.phsC" iedName="S2" ldInst="LD0" prefix="Int" lnClass="PSCH" lnInst="1" doName="TxTr" daName="phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Dtt" iedName="S2" ldInst="LD0" prefix="Dtt" lnClass="PSCH" lnInst="1" doName="TxTr" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.SwgPrm.phsA" iedName="S2" ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.SwgPrm.phsB" iedName="S2" ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.SwgPrm.phsC" iedName="S2" ldInst="LD0" prefix="Swg" lnClass="PSCH" lnInst="1" doName="TxPrm" daName="phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.AmpPrm" iedName="S2" ldInst="LD0" prefix="Amp" lnClass="PSCH" lnInst="1" doName="TxPrm" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Remote.Amp" iedName="S2" ldInst="LD0" prefix="Amp" lnClass="GGIO" lnInst="1" doName="AnIn1" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Pilot"/>
              <ExtRef intAddr="Parallel1.Request.Counter" iedName="R1" ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn1" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Request"/>
              <ExtRef intAddr="Parallel1.Request.Inception" iedName="R1" ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn2" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Request"/>
              <ExtRef intAddr="Parallel1.Request.Start" iedName="R1" ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn3" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Request"/>
              <ExtRef intAddr="Parallel1.Request.End" iedName="R1" ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn4" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Request"/>
              <ExtRef intAddr="Parallel1.Request.Age" iedName="R1" ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="IntIn5" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Request"/>
              <ExtRef intAddr="Parallel1.Request.Hz" iedName="R1" ldInst="LD0" prefix="Req" lnClass="GGIO" lnInst="1" doName="AnIn1" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Request"/>
              <ExtRef intAddr="Parallel1.Reply.Counter" iedName="R1" ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="2" doName="IntIn1" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo2"/>
              <ExtRef intAddr="Parallel1.Reply.Start" iedName="R1" ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="2" doName="IntIn2" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo2"/>
              <ExtRef intAddr="Parallel1.Reply.End" iedName="R1" ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="2" doName="IntIn3" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo2"/>
              <ExtRef intAddr="Parallel1.Reply.Ref" iedName="R1" ldInst="LD0" prefix="Rep" lnClass="GGIO" lnInst="2" doName="IntIn4" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo2"/>
              <ExtRef intAddr="Parallel1.Reply.3I0" iedName="R1" ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="2" doName="A.neut" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo2"/>
              <ExtRef intAddr="Parallel1.Reply.IA" iedName="R1" ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="2" doName="A.phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo2"/>
              <ExtRef intAddr="Parallel1.Reply.IB" iedName="R1" ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="2" doName="A.phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo2"/>
              <ExtRef intAddr="Parallel1.Reply.IC" iedName="R1" ldInst="LD0" prefix="Rep" lnClass="MMXU" lnInst="2" doName="A.phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo2"/>
              <ExtRef intAddr="Parallel1.Reply.PreIA" iedName="R1" ldInst="LD0" prefix="Pre" lnClass="MMXU" lnInst="2" doName="A.phsA" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo2"/>
              <ExtRef intAddr="Parallel1.Reply.PreIB" iedName="R1" ldInst="LD0" prefix="Pre" lnClass="MMXU" lnInst="2" doName="A.phsB" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo2"/>
              <ExtRef intAddr="Parallel1.Reply.PreIC" iedName="R1" ldInst="LD0" prefix="Pre" lnClass="MMXU" lnInst="2" doName="A.phsC" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="ReplyTo2"/>
              <ExtRef intAddr="Parallel1.Trip" iedName="R1" ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Trip"/>
            </Inputs>
            <GSEControl name="Trip" datSet="Trip" confRev="1" type="GOOSE" appID="R2_Trip"/>
            <GSEControl name="Pilot" datSet="Pilot" confRev="1" type="GOOSE" appID="R2_Pilot"/>
            <GSEControl name="Request" datSet="Request" confRev="1" type="GOOSE" appID="R2_Request"/>
            <GSEControl name="ReplyTo1" datSet="ReplyTo1" confRev="1" type="GOOSE" appID="R2_ReplyTo1"/>
            <GSEControl name="Protection" datSet="Protection" confRev="1" type="GOOSE" appID="R2_Protection"/>
            <SettingControl numOfSGs="3" actSG="1" desc="The parallel circuit is 1 in service, 2 open, 3 earthed"/>
          </LN0>
          <LN lnClass="LPHD" inst="1" lnType="TL_LPHD_Relay" desc="The device">
            <DOI name="Sim" desc="Accept simulated frames">
              <DAI name="stVal"><Val>true</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="RREC" inst="1" lnType="TL_RREC" desc="Auto-reclose">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>off</Val></DAI>
            </DOI>
            <DOI name="Rec1Tmms1" desc="Dead time, ms">
              <DAI name="setVal"><Val>500</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>2147483647</Val></DAI>
            </DOI>
            <DOI name="RclTmms" desc="Reclaim time, ms">
              <DAI name="setVal"><Val>5000</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>2147483647</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="RFLO" inst="1" lnType="TL_RFLO" desc="Fault locator"/>
          <LN lnClass="MMXU" inst="1" lnType="TL_MMXU" desc="Measurements"/>
          <LN lnClass="MSQI" inst="1" lnType="TL_MSQI" desc="Sequence quantities"/>
          <LN lnClass="RDRE" inst="1" lnType="TL_RDRE" desc="Fault recorder"/>
          <LN lnClass="TVTR" inst="1" lnType="TL_TVTR_1" desc="The voltage input: its ratings and its fuses">
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
            <DOI name="VRtg" desc="Nominal voltage, primary V between phases">
              <SDI name="setMag"><DAI name="f"><Val>230000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>2000000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN prefix="Pol" lnClass="PTUC" inst="1" lnType="TL_PTUC_Pol1" desc="Open pole and pole discrepancy">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
            <DOI name="OpDlTmms" desc="Its delay, ms">
              <DAI name="setVal"><Val>1000</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>100000</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="RPSB" inst="1" lnType="TL_RPSB_1" desc="Power-swing blocking and out-of-step tripping">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Inc" lnClass="PSCH" inst="1" lnType="TL_PSCH_Inc1" desc="Directional comparison on incremental quantities">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="PDIF" inst="1" lnType="TL_PDIF_1" desc="Line differential, by phase">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>off</Val></DAI>
            </DOI>
            <DOI name="LoSet" desc="Pickup of a phase, primary A">
              <SDI name="setMag"><DAI name="f"><Val>100</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="PDIF" inst="2" lnType="TL_PDIF_2" desc="Line differential, negative sequence">
            <DOI name="LoSet" desc="Pickup of 3I2, primary A">
              <SDI name="setMag"><DAI name="f"><Val>100</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="PDIF" inst="3" lnType="TL_PDIF_3" desc="Line differential, zero sequence">
            <DOI name="LoSet" desc="Pickup of 3I0, primary A">
              <SDI name="setMag"><DAI name="f"><Val>100</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="PDIS" inst="1" lnType="TL_PDIS_1" desc="Zone 1">
            <DOI name="RisLod" desc="Least load, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>70</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000000</Val></DAI></SDI>
            </DOI>
            <DOI name="AngLod" desc="Widest load angle, degrees">
              <SDI name="setMag"><DAI name="f"><Val>35</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>80</Val></DAI></SDI>
            </DOI>
            <DOI name="PoRch" desc="Reach, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">15.61061524</Val><Val sGroup="2">15.61061524</Val><Val sGroup="3">15.61061524</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.0001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
            <DOI name="LinAng" desc="Angle of the reach, degrees">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">82.86114418</Val><Val sGroup="2">82.86114418</Val><Val sGroup="3">82.86114418</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>5</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>90</Val></DAI></SDI>
            </DOI>
            <DOI name="K0Fact" desc="K0, which multiplies 3I0">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">0.556078522</Val><Val sGroup="2">0.556078522</Val><Val sGroup="3">0.3043722454</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100</Val></DAI></SDI>
            </DOI>
            <DOI name="K0FactAng" desc="Its angle, degrees">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">-10.26189304</Val><Val sGroup="2">-10.26189304</Val><Val sGroup="3">-3.996904848</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>-360</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>360</Val></DAI></SDI>
            </DOI>
            <DOI name="OpDlTmms" desc="Delay, ms">
              <DAI name="setVal"><Val sGroup="1">0</Val><Val sGroup="2">0</Val><Val sGroup="3">0</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>60000</Val></DAI>
            </DOI>
            <DOI name="RisGndRch" desc="Resistive reach to earth, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">31.22123048</Val><Val sGroup="2">31.22123048</Val><Val sGroup="3">31.22123048</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="RisPhRch" desc="Resistive reach between phases, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">31.22123048</Val><Val sGroup="2">31.22123048</Val><Val sGroup="3">31.22123048</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="PDIS" inst="2" lnType="TL_PDIS_2" desc="Zone 2">
            <DOI name="PoRch" desc="Reach, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">25.36724976</Val><Val sGroup="2">25.36724976</Val><Val sGroup="3">25.36724976</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.0001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
            <DOI name="LinAng" desc="Angle of the reach, degrees">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">82.86114418</Val><Val sGroup="2">82.86114418</Val><Val sGroup="3">82.86114418</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>5</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>90</Val></DAI></SDI>
            </DOI>
            <DOI name="K0Fact" desc="K0, which multiplies 3I0">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">1.088108426</Val><Val sGroup="2">0.556078522</Val><Val sGroup="3">0.556078522</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100</Val></DAI></SDI>
            </DOI>
            <DOI name="K0FactAng" desc="Its angle, degrees">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">-11.1473278</Val><Val sGroup="2">-10.26189304</Val><Val sGroup="3">-10.26189304</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>-360</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>360</Val></DAI></SDI>
            </DOI>
            <DOI name="OpDlTmms" desc="Delay, ms">
              <DAI name="setVal"><Val sGroup="1">300</Val><Val sGroup="2">300</Val><Val sGroup="3">300</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>60000</Val></DAI>
            </DOI>
            <DOI name="RisGndRch" desc="Resistive reach to earth, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">49</Val><Val sGroup="2">49</Val><Val sGroup="3">49</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="RisPhRch" desc="Resistive reach between phases, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">49</Val><Val sGroup="2">49</Val><Val sGroup="3">49</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="PDIS" inst="3" lnType="TL_PDIS_3" desc="Zone 3, looking backwards">
            <DOI name="PoRch" desc="Reach, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">30.44069972</Val><Val sGroup="2">30.44069972</Val><Val sGroup="3">30.44069972</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.0001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
            <DOI name="LinAng" desc="Angle of the reach, degrees">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">82.86114418</Val><Val sGroup="2">82.86114418</Val><Val sGroup="3">82.86114418</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>5</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>90</Val></DAI></SDI>
            </DOI>
            <DOI name="K0Fact" desc="K0, which multiplies 3I0">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">1.088108426</Val><Val sGroup="2">1.088108426</Val><Val sGroup="3">1.088108426</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100</Val></DAI></SDI>
            </DOI>
            <DOI name="K0FactAng" desc="Its angle, degrees">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">-11.1473278</Val><Val sGroup="2">-11.1473278</Val><Val sGroup="3">-11.1473278</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>-360</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>360</Val></DAI></SDI>
            </DOI>
            <DOI name="OpDlTmms" desc="Delay, ms">
              <DAI name="setVal"><Val sGroup="1">1000</Val><Val sGroup="2">1000</Val><Val sGroup="3">1000</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>60000</Val></DAI>
            </DOI>
            <DOI name="RisGndRch" desc="Resistive reach to earth, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">59.5</Val><Val sGroup="2">59.5</Val><Val sGroup="3">59.5</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="RisPhRch" desc="Resistive reach between phases, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">59.5</Val><Val sGroup="2">59.5</Val><Val sGroup="3">59.5</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="PTOC" inst="1" lnType="TL_PTOC_1" desc="Directional earth-fault overcurrent">
            <DOI name="StrVal" desc="Pickup of 3I0, primary A">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">100</Val><Val sGroup="2">100</Val><Val sGroup="3">100</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
            <DOI name="OpDlTmms" desc="Least delay, ms">
              <DAI name="setVal"><Val sGroup="1">600</Val><Val sGroup="2">600</Val><Val sGroup="3">600</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>60000</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="RDIR" inst="1" lnType="TL_RDIR_1" desc="Direction of earth faults">
            <DOI name="ChrAng" desc="Characteristic angle, degrees">
              <SDI name="setMag"><DAI name="f"><Val sGroup="1">82.86114418</Val><Val sGroup="2">82.86114418</Val><Val sGroup="3">82.86114418</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>90</Val></DAI></SDI>
            </DOI>
            <DOI name="PolQty" desc="Polarising quantity">
              <DAI name="setVal"><Val sGroup="1">Negative Sequence Voltage</Val><Val sGroup="2">Negative Sequence Voltage</Val><Val sGroup="3">Negative Sequence Voltage</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="PSOF" inst="1" lnType="TL_PSOF_1" desc="Switch onto fault">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="PSCH" inst="1" lnType="TL_PSCH_1" desc="Pilot scheme"/>
          <LN prefix="Opn" lnClass="GGIO" inst="1" lnType="TL_GGIO_Opn1" desc="This end is open, or has just closed"/>
          <LN prefix="Phs" lnClass="PSCH" inst="1" lnType="TL_PSCH_Phs1" desc="Permissives by phase"/>
          <LN prefix="Sef" lnClass="PSCH" inst="1" lnType="TL_PSCH_Sef1" desc="Directional comparison for high-resistance earth faults">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Pwr" lnClass="PSCH" inst="1" lnType="TL_PSCH_Pwr1" desc="Comparison of the ends' active power">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Pwr" lnClass="GGIO" inst="1" lnType="TL_GGIO_Pwr1" desc="The least active power that this end feeds into the line, in watts"/>
          <LN prefix="Emg" lnClass="PTOC" inst="1" lnType="TL_PTOC_Emg1" desc="Emergency overcurrent">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
            <DOI name="StrVal" desc="Pickup of a phase current, primary A">
              <SDI name="setMag"><DAI name="f"><Val>1897.008027</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.01</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="OpDlTmms" desc="Its delay, ms">
              <DAI name="setVal"><Val>500</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>100000</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Emg" lnClass="PTOC" inst="2" lnType="TL_PTOC_Emg2" desc="Emergency overcurrent, unbalanced">
            <DOI name="StrVal" desc="Pickup of 3I0 or 3I2, primary A">
              <SDI name="setMag"><DAI name="f"><Val>100</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
            <DOI name="OpDlTmms" desc="Its least delay, ms">
              <DAI name="setVal"><Val>900</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>100000</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="RBRF" inst="1" lnType="TL_RBRF_1" desc="Breaker failure">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
            <DOI name="DetValA" desc="Current detector, primary A">
              <SDI name="setMag"><DAI name="f"><Val>50</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.005</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>100000</Val></DAI></SDI>
            </DOI>
            <DOI name="TPTrTmms" desc="Delay of the retrip, ms">
              <DAI name="setVal"><Val>25</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>60000</Val></DAI>
            </DOI>
            <DOI name="FailTmms" desc="Delay of the bus trip, ms">
              <DAI name="setVal"><Val>108</Val></DAI>
              <DAI name="minVal"><Val>0</Val></DAI>
              <DAI name="maxVal"><Val>100000</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Int" lnClass="PSCH" inst="1" lnType="TL_PSCH_Int1" desc="Intertrip">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Dtt" lnClass="PSCH" inst="1" lnType="TL_PSCH_Dtt1" desc="Direct transfer trip">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Swg" lnClass="PSCH" inst="1" lnType="TL_PSCH_Swg1" desc="Comparison of the power's direction in a swing">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Amp" lnClass="PSCH" inst="1" lnType="TL_PSCH_Amp1" desc="Comparison of the size of the ends' currents">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
          </LN>
          <LN prefix="Amp" lnClass="GGIO" inst="1" lnType="TL_GGIO_Amp1" desc="The least that this end carries of a lasting fault current, in amperes"/>
          <LN lnClass="RSYN" inst="1" lnType="TL_RSYN_1" desc="Synchronism check">
            <DOI name="Mod" desc="on or off">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
            <DOI name="DifAng" desc="Greatest angle, degrees">
              <SDI name="setMag"><DAI name="f"><Val>40</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>90</Val></DAI></SDI>
            </DOI>
            <DOI name="DifHz" desc="Greatest slip, Hz">
              <SDI name="setMag"><DAI name="f"><Val>0.2</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.003</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>2</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="PTRC" inst="1" lnType="TL_PTRC_1" desc="Trip"/>
          <LN lnClass="ZLIN" inst="1" lnType="TL_ZLIN_Coupled" desc="Circuit 2 and its coupling to circuit 1">
            <DOI name="LinLenkm" desc="Length, km">
              <SDI name="setMag"><DAI name="f"><Val>40</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>10000</Val></DAI></SDI>
            </DOI>
            <DOI name="RPs" desc="R1 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>2.425</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="XPs" desc="X1 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>19.362</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1e-06</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="RZer" desc="R0 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>12.16</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="XZer" desc="X0 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>50.425</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1e-06</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="RmZer" desc="R0m of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>10.251</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>-1000000</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="XmZer" desc="X0m of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>29.418</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>-1000000</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN prefix="Par1" lnClass="ZLIN" inst="1" lnType="TL_ZLIN_Parallel" desc="Circuit 1">
            <DOI name="RPs" desc="R1 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>2.425</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="XPs" desc="X1 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>19.362</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1e-06</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="RZer" desc="R0 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>12.16</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="XZer" desc="X0 of the whole length, primary ohms">
              <SDI name="setMag"><DAI name="f"><Val>50.425</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1e-06</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN prefix="Req" lnClass="GGIO" inst="1" lnType="TL_GGIO" desc="Request for the neighbours' 3I0"/>
          <LN prefix="Rep" lnClass="GGIO" inst="1" lnType="TL_GGIO" desc="Reply to circuit 1: the window"/>
          <LN prefix="Rep" lnClass="MMXU" inst="1" lnType="TL_MMXU_Currents" desc="Reply to circuit 1: in the fault"/>
          <LN prefix="Pre" lnClass="MMXU" inst="1" lnType="TL_MMXU_Currents" desc="Reply to circuit 1: before it"/>
          <LN lnClass="LGOS" inst="1" lnType="TL_LGOS" desc="Position of MU_R2">
            <DOI name="GoCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>MU_R2MU01/LLN0.Position</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LGOS" inst="2" lnType="TL_LGOS" desc="Position of MU_R1">
            <DOI name="GoCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>MU_R1MU01/LLN0.Position</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LGOS" inst="3" lnType="TL_LGOS" desc="Position of MU_S1">
            <DOI name="GoCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>MU_S1MU01/LLN0.Position</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LGOS" inst="4" lnType="TL_LGOS" desc="Pilot of S2">
            <DOI name="GoCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>S2LD0/LLN0.Pilot</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LGOS" inst="5" lnType="TL_LGOS" desc="Trip of R1">
            <DOI name="GoCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>R1LD0/LLN0.Trip</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LGOS" inst="6" lnType="TL_LGOS" desc="Request of R1">
            <DOI name="GoCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>R1LD0/LLN0.Request</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LGOS" inst="7" lnType="TL_LGOS" desc="ReplyTo2 of R1">
            <DOI name="GoCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>R1LD0/LLN0.ReplyTo2</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LSVS" inst="1" lnType="TL_LSVS" desc="MSVCB01 of MU_R2">
            <DOI name="SvCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>MU_R2MU01/LLN0.MSVCB01</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="LSVS" inst="2" lnType="TL_LSVS" desc="MSVCB01 of MU_R1">
            <DOI name="SvCBRef" desc="The control block">
              <DAI name="setSrcRef"><Val>MU_R1MU01/LLN0.MSVCB01</Val></DAI>
            </DOI>
          </LN>
        </LDevice>
      </Server>
    </AccessPoint>
  </IED>
  <IED name="MU_R2" desc="Merging unit and switchgear of circuit 2 at bus R" type="Merging unit" manufacturer="twinline" configVersion="1" originalSclVersion="2007" originalSclRevision="B" originalSclRelease="4">
    <Private type="twinline">
      <unit xmlns="urn:twinline:scl" version="1" bus="R" circuit="2"/>
    </Private>
    <Services nameLength="64">
      <GOOSE max="1"/>
      <SMVsc max="2"/>
      <ClientServices goose="true"/>
    </Services>
    <AccessPoint name="P1">
      <Server>
        <Authentication/>
        <LDevice inst="MU01">
          <LN0 lnClass="LLN0" inst="" lnType="TL_LLN0">
            <DataSet name="PhsMeas1" desc="Currents and voltages">
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="1" doName="AmpSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="1" doName="AmpSv" daName="q" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="2" doName="AmpSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="2" doName="AmpSv" daName="q" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="3" doName="AmpSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="3" doName="AmpSv" daName="q" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="4" doName="AmpSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TCTR" lnInst="4" doName="AmpSv" daName="q" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="1" doName="VolSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="1" doName="VolSv" daName="q" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="2" doName="VolSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="2" doName="VolSv" daName="q" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="3" doName="VolSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="3" doName="VolSv" daName="q" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="4" doName="VolSv" daName="instMag.i" fc="MX"/>
              <FCDA ldInst="MU01" lnClass="TVTR" lnInst="4" doName="VolSv" daName="q" fc="MX"/>
            </DataSet>
            <DataSet name="Position" desc="Breaker and earthing switch">
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="1" doName="Pos" daName="stVal" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="1" doName="Pos" daName="q" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XSWI" lnInst="1" doName="Pos" daName="stVal" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XSWI" lnInst="1" doName="Pos" daName="q" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="2" doName="Pos" daName="stVal" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="2" doName="Pos" daName="q" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="3" doName="Pos" daName="stVal" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="3" doName="Pos" daName="q" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="4" doName="Pos" daName="stVal" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="XCBR" lnInst="4" doName="Pos" daName="q" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="SCBR" lnInst="1" doName="ColOpn" daName="stVal" fc="ST"/>
              <FCDA ldInst="MU01" lnClass="SCBR" lnInst="1" doName="ColOpn" daName="q" fc="ST"/>
            </DataSet>
            <DOI name="Mod" desc="Mode at start">
              <DAI name="stVal"><Val>on</Val></DAI>
            </DOI>
            <Inputs>
              <ExtRef intAddr="Trip" iedName="R2" ldInst="LD0" lnClass="PTRC" lnInst="1" doName="Tr" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Trip"/>
              <ExtRef intAddr="Trip2" iedName="R2" ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpIn" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Trip"/>
              <ExtRef intAddr="Close" iedName="R2" ldInst="LD0" lnClass="RREC" lnInst="1" doName="OpCls" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Trip"/>
              <ExtRef intAddr="BusTrip" iedName="R2" ldInst="LD0" lnClass="RBRF" lnInst="1" doName="OpEx" serviceType="GOOSE" srcLDInst="LD0" srcLNClass="LLN0" srcCBName="Trip"/>
            </Inputs>
            <GSEControl name="Position" datSet="Position" confRev="1" type="GOOSE" appID="MU_R2_Position"/>
            <SampledValueControl name="MSVCB01" datSet="PhsMeas1" confRev="1" smvID="MU_R2MU0101" smpRate="80" smpMod="SmpPerPeriod" nofASDU="1">
              <SmvOpts sampleSynchronized="true"/>
            </SampledValueControl>
          </LN0>
          <LN lnClass="LPHD" inst="1" lnType="TL_LPHD" desc="The device">
            <DOI name="Sim" desc="Accept simulated frames">
              <DAI name="stVal"><Val>true</Val></DAI>
            </DOI>
          </LN>
          <LN lnClass="TCTR" inst="1" lnType="TL_TCTR" desc="Phase A current">
            <DOI name="ARtg" desc="Rated current, primary A">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>10000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>400</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="TCTR" inst="2" lnType="TL_TCTR" desc="Phase B current">
            <DOI name="ARtg" desc="Rated current, primary A">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>10000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>400</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="TCTR" inst="3" lnType="TL_TCTR" desc="Phase C current">
            <DOI name="ARtg" desc="Rated current, primary A">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>10000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>400</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="TCTR" inst="4" lnType="TL_TCTR" desc="Neutral current">
            <DOI name="ARtg" desc="Rated current, primary A">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>10000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>400</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="TVTR" inst="1" lnType="TL_TVTR" desc="Phase A voltage">
            <DOI name="VRtg" desc="Nominal voltage, primary V between phases">
              <SDI name="setMag"><DAI name="f"><Val>230000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>2000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="TVTR" inst="2" lnType="TL_TVTR" desc="Phase B voltage">
            <DOI name="VRtg" desc="Nominal voltage, primary V between phases">
              <SDI name="setMag"><DAI name="f"><Val>230000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>2000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="TVTR" inst="3" lnType="TL_TVTR" desc="Phase C voltage">
            <DOI name="VRtg" desc="Nominal voltage, primary V between phases">
              <SDI name="setMag"><DAI name="f"><Val>230000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>2000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="TVTR" inst="4" lnType="TL_TVTR" desc="Neutral voltage">
            <DOI name="VRtg" desc="Nominal voltage, primary V between phases">
              <SDI name="setMag"><DAI name="f"><Val>230000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>1</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>2000000</Val></DAI></SDI>
            </DOI>
            <DOI name="Rat" desc="Ratio, primary over secondary">
              <SDI name="setMag"><DAI name="f"><Val>2000</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>0.001</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>1000000</Val></DAI></SDI>
            </DOI>
            <DOI name="HzRtg" desc="Nominal frequency, Hz">
              <SDI name="setMag"><DAI name="f"><Val>60</Val></DAI></SDI>
              <SDI name="minVal"><DAI name="f"><Val>10</Val></DAI></SDI>
              <SDI name="maxVal"><DAI name="f"><Val>400</Val></DAI></SDI>
            </DOI>
          </LN>
          <LN lnClass="XCBR" inst="1" lnType="TL_XCBR" desc="Circuit breaker"/>
          <LN lnClass="XCBR" inst="2" lnType="TL_XCBR" desc="Its pole A"/>
          <LN lnClass="XCBR" inst="3" lnType="TL_XCBR" desc="Its pole B"/>
          <LN lnClass="XCBR" inst="4" lnType="TL_XCBR" desc="Its pole C"/>
          <LN lnClass="XSWI" inst="1" lnType="TL_XSWI" desc="Earthing switch"/>
          <LN lnClass="SCBR" inst="1" lnType="TL_SCBR" desc="The breaker's trip coils"/>
        </LDevice>
      </Server>
    </AccessPoint>
  </IED>
  <DataTypeTemplates>
    <LNodeType id="TL_LLN0_Relay" lnClass="LLN0">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="Mod" type="TL_ENC_ModeControl"/>
      <DO name="Health" type="TL_ENS_Health"/>
      <DO name="NamPlt" type="TL_LPL"/>
    </LNodeType>
    <LNodeType id="TL_LPHD_Relay" lnClass="LPHD">
      <DO name="PhyNam" type="TL_DPL"/>
      <DO name="PhyHealth" type="TL_ENS_Health"/>
      <DO name="Proxy" type="TL_SPS"/>
      <DO name="Sim" type="TL_SPC_Control"/>
    </LNodeType>
    <LNodeType id="TL_RREC" lnClass="RREC">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="Mod" type="TL_ENC_Mode"/>
      <DO name="OpCls" type="TL_ACT" transient="true"/>
      <DO name="AutoRecSt" type="TL_ENS_Reclose"/>
      <DO name="Rec1Tmms1" type="TL_ING_ms"/>
      <DO name="RclTmms" type="TL_ING_ms"/>
    </LNodeType>
    <LNodeType id="TL_RFLO" lnClass="RFLO">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="FltDiskm" type="TL_MV"/>
      <DO name="FltR" type="TL_MV"/>
      <DO name="FltX" type="TL_MV"/>
      <DO name="FltLoop" type="TL_ENS_Loop"/>
    </LNodeType>
    <LNodeType id="TL_MMXU" lnClass="MMXU">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="A" type="TL_WYE_Neutral"/>
      <DO name="PhV" type="TL_WYE"/>
      <DO name="Hz" type="TL_MV"/>
      <DO name="TotW" type="TL_MV"/>
      <DO name="TotVAr" type="TL_MV"/>
    </LNodeType>
    <LNodeType id="TL_MSQI" lnClass="MSQI">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="SeqA" type="TL_SEQ"/>
      <DO name="SeqV" type="TL_SEQ"/>
    </LNodeType>
    <LNodeType id="TL_RDRE" lnClass="RDRE">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="RcdMade" type="TL_SPS" transient="true"/>
      <DO name="FltNum" type="TL_INS"/>
    </LNodeType>
    <LNodeType id="TL_TVTR_1" lnClass="TVTR">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="VRtg" type="TL_ASG_V"/>
      <DO name="HzRtg" type="TL_ASG_Hz"/>
      <DO name="FuFail" type="TL_SPS"/>
    </LNodeType>
    <LNodeType id="TL_PTUC_Pol1" lnClass="PTUC">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="Str" type="TL_ACD_Phases"/>
      <DO name="Op" type="TL_ACT" transient="true"/>
      <DO name="Mod" type="TL_ENC_Mode"/>
      <DO name="OpDlTmms" type="TL_ING_ms"/>
    </LNodeType>
    <LNodeType id="TL_RPSB_1" lnClass="RPSB">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="Str" type="TL_ACD"/>
      <DO name="BlkZn" type="TL_SPS"/>
      <DO name="Op" type="TL_ACT" transient="true"/>
      <DO name="Mod" type="TL_ENC_Mode"/>
    </LNodeType>
    <LNodeType id="TL_PSCH_Inc1" lnClass="PSCH">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="TxPrm" type="TL_ACT_Phases" transient="true"/>
      <DO name="Op" type="TL_ACT_Phases" transient="true"/>
      <DO name="RxPrm1" type="TL_ACT_Phases" transient="true"/>
      <DO name="Mod" type="TL_ENC_Mode"/>
    </LNodeType>
    <LNodeType id="TL_PDIF_1" lnClass="PDIF">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="Op" type="TL_ACT_Phases" transient="true"/>
      <DO name="Blk" type="TL_SPS"/>
      <DO name="Mod" type="TL_ENC_Mode"/>
      <DO name="LoSet" type="TL_ASG_A"/>
    </LNodeType>
    <LNodeType id="TL_PDIF_2" lnClass="PDIF">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="Op" type="TL_ACT_Phases" transient="true"/>
      <DO name="LoSet" type="TL_ASG_A"/>
    </LNodeType>
    <LNodeType id="TL_PDIF_3" lnClass="PDIF">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="Op" type="TL_ACT_Phases" transient="true"/>
      <DO name="LoSet" type="TL_ASG_A"/>
    </LNodeType>
    <LNodeType id="TL_PDIS_1" lnClass="PDIS">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="RisLod" type="TL_ASG_ohms"/>
      <DO name="Str" type="TL_ACD_Phases"/>
      <DO name="Op" type="TL_ACT_Phases" transient="true"/>
      <DO name="AngLod" type="TL_ASG_degrees"/>
      <DO name="PoRch" type="TL_ASG_ohms_Group"/>
      <DO name="LinAng" type="TL_ASG_degrees_Group"/>
      <DO name="K0Fact" type="TL_ASG_Group"/>
      <DO name="K0FactAng" type="TL_ASG_degrees_Group"/>
      <DO name="OpDlTmms" type="TL_ING_ms_Group"/>
      <DO name="RisGndRch" type="TL_ASG_ohms_Group"/>
      <DO name="RisPhRch" type="TL_ASG_ohms_Group"/>
    </LNodeType>
    <LNodeType id="TL_PDIS_2" lnClass="PDIS">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="Str" type="TL_ACD_Phases"/>
      <DO name="Op" type="TL_ACT_Phases" transient="true"/>
      <DO name="PoRch" type="TL_ASG_ohms_Group"/>
      <DO name="LinAng" type="TL_ASG_degrees_Group"/>
      <DO name="K0Fact" type="TL_ASG_Group"/>
      <DO name="K0FactAng" type="TL_ASG_degrees_Group"/>
      <DO name="OpDlTmms" type="TL_ING_ms_Group"/>
      <DO name="RisGndRch" type="TL_ASG_ohms_Group"/>
      <DO name="RisPhRch" type="TL_ASG_ohms_Group"/>
    </LNodeType>
    <LNodeType id="TL_PDIS_3" lnClass="PDIS">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="Str" type="TL_ACD_Phases"/>
      <DO name="Op" type="TL_ACT_Phases" transient="true"/>
      <DO name="PoRch" type="TL_ASG_ohms_Group"/>
      <DO name="LinAng" type="TL_ASG_degrees_Group"/>
      <DO name="K0Fact" type="TL_ASG_Group"/>
      <DO name="K0FactAng" type="TL_ASG_degrees_Group"/>
      <DO name="OpDlTmms" type="TL_ING_ms_Group"/>
      <DO name="RisGndRch" type="TL_ASG_ohms_Group"/>
      <DO name="RisPhRch" type="TL_ASG_ohms_Group"/>
    </LNodeType>
    <LNodeType id="TL_PTOC_1" lnClass="PTOC">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="Str" type="TL_ACD"/>
      <DO name="Op" type="TL_ACT" transient="true"/>
      <DO name="StrVal" type="TL_ASG_A_Group"/>
      <DO name="OpDlTmms" type="TL_ING_ms_Group"/>
    </LNodeType>
    <LNodeType id="TL_RDIR_1" lnClass="RDIR">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="ChrAng" type="TL_ASG_degrees_Group"/>
      <DO name="PolQty" type="TL_ENG_Polarising_Group"/>
      <DO name="Dir" type="TL_ACD"/>
    </LNodeType>
    <LNodeType id="TL_PSOF_1" lnClass="PSOF">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="Op" type="TL_ACT" transient="true"/>
      <DO name="Mod" type="TL_ENC_Mode"/>
    </LNodeType>
    <LNodeType id="TL_PSCH_1" lnClass="PSCH">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="Op" type="TL_ACT" transient="true"/>
      <DO name="TxPrm" type="TL_ACT" transient="true"/>
      <DO name="TxBlk" type="TL_ACT" transient="true"/>
      <DO name="RxPrm1" type="TL_ACT" transient="true"/>
      <DO name="RxBlk1" type="TL_ACT" transient="true"/>
    </LNodeType>
    <LNodeType id="TL_GGIO_Opn1" lnClass="GGIO">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="Ind1" type="TL_SPS"/>
    </LNodeType>
    <LNodeType id="TL_PSCH_Phs1" lnClass="PSCH">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="TxPrm" type="TL_ACT_Phases" transient="true"/>
      <DO name="Op" type="TL_ACT_Phases" transient="true"/>
      <DO name="RxPrm1" type="TL_ACT_Phases" transient="true"/>
    </LNodeType>
    <LNodeType id="TL_PSCH_Sef1" lnClass="PSCH">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="TxPrm" type="TL_ACT_Phases" transient="true"/>
      <DO name="Op" type="TL_ACT_Phases" transient="true"/>
      <DO name="RxPrm1" type="TL_ACT_Phases" transient="true"/>
      <DO name="Mod" type="TL_ENC_Mode"/>
    </LNodeType>
    <LNodeType id="TL_PSCH_Pwr1" lnClass="PSCH">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="TxPrm" type="TL_ACT" transient="true"/>
      <DO name="Op" type="TL_ACT" transient="true"/>
      <DO name="RxPrm1" type="TL_ACT" transient="true"/>
      <DO name="Mod" type="TL_ENC_Mode"/>
    </LNodeType>
    <LNodeType id="TL_GGIO_Pwr1" lnClass="GGIO">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="AnIn1" type="TL_MV"/>
    </LNodeType>
    <LNodeType id="TL_PTOC_Emg1" lnClass="PTOC">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="Str" type="TL_ACD"/>
      <DO name="Op" type="TL_ACT" transient="true"/>
      <DO name="Mod" type="TL_ENC_Mode"/>
      <DO name="StrVal" type="TL_ASG_A"/>
      <DO name="OpDlTmms" type="TL_ING_ms"/>
    </LNodeType>
    <LNodeType id="TL_PTOC_Emg2" lnClass="PTOC">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="Str" type="TL_ACD"/>
      <DO name="Op" type="TL_ACT" transient="true"/>
      <DO name="StrVal" type="TL_ASG_A"/>
      <DO name="OpDlTmms" type="TL_ING_ms"/>
    </LNodeType>
    <LNodeType id="TL_RBRF_1" lnClass="RBRF">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="OpIn" type="TL_ACT_Phases" transient="true"/>
      <DO name="OpEx" type="TL_ACT" transient="true"/>
      <DO name="Mod" type="TL_ENC_Mode"/>
      <DO name="DetValA" type="TL_ASG_A"/>
      <DO name="TPTrTmms" type="TL_ING_ms"/>
      <DO name="FailTmms" type="TL_ING_ms"/>
    </LNodeType>
    <LNodeType id="TL_PSCH_Int1" lnClass="PSCH">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="TxTr" type="TL_ACT_Phases"/>
      <DO name="Op" type="TL_ACT_Phases" transient="true"/>
      <DO name="RxTr1" type="TL_ACT_Phases"/>
      <DO name="Mod" type="TL_ENC_Mode"/>
    </LNodeType>
    <LNodeType id="TL_PSCH_Dtt1" lnClass="PSCH">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="TxTr" type="TL_ACT"/>
      <DO name="Op" type="TL_ACT" transient="true"/>
      <DO name="RxTr1" type="TL_ACT"/>
      <DO name="Mod" type="TL_ENC_Mode"/>
    </LNodeType>
    <LNodeType id="TL_PSCH_Swg1" lnClass="PSCH">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="TxPrm" type="TL_ACT_Phases" transient="true"/>
      <DO name="Op" type="TL_ACT_Phases" transient="true"/>
      <DO name="RxPrm1" type="TL_ACT_Phases" transient="true"/>
      <DO name="Mod" type="TL_ENC_Mode"/>
    </LNodeType>
    <LNodeType id="TL_PSCH_Amp1" lnClass="PSCH">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="TxPrm" type="TL_ACT" transient="true"/>
      <DO name="Op" type="TL_ACT" transient="true"/>
      <DO name="RxPrm1" type="TL_ACT" transient="true"/>
      <DO name="Mod" type="TL_ENC_Mode"/>
    </LNodeType>
    <LNodeType id="TL_GGIO_Amp1" lnClass="GGIO">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="AnIn1" type="TL_MV"/>
    </LNodeType>
    <LNodeType id="TL_RSYN_1" lnClass="RSYN">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="Rel" type="TL_SPS"/>
      <DO name="Mod" type="TL_ENC_Mode"/>
      <DO name="DifAng" type="TL_ASG_degrees"/>
      <DO name="DifHz" type="TL_ASG_Hz"/>
    </LNodeType>
    <LNodeType id="TL_PTRC_1" lnClass="PTRC">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="Tr" type="TL_ACT_Phases"/>
      <DO name="Op" type="TL_ACT_Phases" transient="true"/>
      <DO name="Str" type="TL_ACD"/>
    </LNodeType>
    <LNodeType id="TL_ZLIN_Coupled" lnClass="ZLIN">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="LinLenkm" type="TL_ASG_km"/>
      <DO name="RPs" type="TL_ASG_ohms"/>
      <DO name="XPs" type="TL_ASG_ohms"/>
      <DO name="RZer" type="TL_ASG_ohms"/>
      <DO name="XZer" type="TL_ASG_ohms"/>
      <DO name="RmZer" type="TL_ASG_ohms"/>
      <DO name="XmZer" type="TL_ASG_ohms"/>
    </LNodeType>
    <LNodeType id="TL_ZLIN_Parallel" lnClass="ZLIN">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="RPs" type="TL_ASG_ohms"/>
      <DO name="XPs" type="TL_ASG_ohms"/>
      <DO name="RZer" type="TL_ASG_ohms"/>
      <DO name="XZer" type="TL_ASG_ohms"/>
    </LNodeType>
    <LNodeType id="TL_GGIO" lnClass="GGIO">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="IntIn1" type="TL_INS"/>
      <DO name="IntIn2" type="TL_INS"/>
      <DO name="IntIn3" type="TL_INS"/>
      <DO name="IntIn4" type="TL_INS"/>
      <DO name="IntIn5" type="TL_INS"/>
      <DO name="AnIn1" type="TL_MV"/>
    </LNodeType>
    <LNodeType id="TL_MMXU_Currents" lnClass="MMXU">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="A" type="TL_WYE_Neutral"/>
    </LNodeType>
    <LNodeType id="TL_LGOS" lnClass="LGOS">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="St" type="TL_SPS"/>
      <DO name="SimSt" type="TL_SPS"/>
      <DO name="NdsCom" type="TL_SPS"/>
      <DO name="ConfRevNum" type="TL_INS"/>
      <DO name="RxConfRevNum" type="TL_INS"/>
      <DO name="LastStNum" type="TL_INS"/>
      <DO name="GoCBRef" type="TL_ORG"/>
    </LNodeType>
    <LNodeType id="TL_LSVS" lnClass="LSVS">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="St" type="TL_SPS"/>
      <DO name="SimSt" type="TL_SPS"/>
      <DO name="NdsCom" type="TL_SPS"/>
      <DO name="ConfRevNum" type="TL_INS"/>
      <DO name="RxConfRevNum" type="TL_INS"/>
      <DO name="SvCBRef" type="TL_ORG"/>
    </LNodeType>
    <LNodeType id="TL_LLN0" lnClass="LLN0">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="Mod" type="TL_ENC_Mode"/>
      <DO name="Health" type="TL_ENS_Health"/>
      <DO name="NamPlt" type="TL_LPL"/>
    </LNodeType>
    <LNodeType id="TL_LPHD" lnClass="LPHD">
      <DO name="PhyNam" type="TL_DPL"/>
      <DO name="PhyHealth" type="TL_ENS_Health"/>
      <DO name="Proxy" type="TL_SPS"/>
      <DO name="Sim" type="TL_SPC"/>
    </LNodeType>
    <LNodeType id="TL_TCTR" lnClass="TCTR">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="AmpSv" type="TL_SAV_Amperes"/>
      <DO name="ARtg" type="TL_ASG_A"/>
      <DO name="HzRtg" type="TL_ASG_Hz"/>
      <DO name="Rat" type="TL_ASG"/>
    </LNodeType>
    <LNodeType id="TL_TVTR" lnClass="TVTR">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="VolSv" type="TL_SAV_Volts"/>
      <DO name="VRtg" type="TL_ASG_V"/>
      <DO name="HzRtg" type="TL_ASG_Hz"/>
      <DO name="Rat" type="TL_ASG"/>
    </LNodeType>
    <LNodeType id="TL_XCBR" lnClass="XCBR">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="Loc" type="TL_SPS"/>
      <DO name="OpCnt" type="TL_INS"/>
      <DO name="Pos" type="TL_DPC"/>
      <DO name="BlkOpn" type="TL_SPC"/>
      <DO name="BlkCls" type="TL_SPC"/>
    </LNodeType>
    <LNodeType id="TL_XSWI" lnClass="XSWI">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="Loc" type="TL_SPS"/>
      <DO name="OpCnt" type="TL_INS"/>
      <DO name="Pos" type="TL_DPC"/>
      <DO name="BlkOpn" type="TL_SPC"/>
      <DO name="BlkCls" type="TL_SPC"/>
      <DO name="SwTyp" type="TL_ENS_Switch"/>
    </LNodeType>
    <LNodeType id="TL_SCBR" lnClass="SCBR">
      <DO name="Beh" type="TL_ENS_Mode"/>
      <DO name="ColOpn" type="TL_SPS"/>
    </LNodeType>
    <DOType id="TL_SPS" cdc="SPS">
      <DA name="stVal" fc="ST" dchg="true" bType="BOOLEAN"/>
      <DA name="q" fc="ST" qchg="true" bType="Quality"/>
      <DA name="t" fc="ST" bType="Timestamp"/>
    </DOType>
    <DOType id="TL_INS" cdc="INS">
      <DA name="stVal" fc="ST" dchg="true" dupd="true" bType="INT32"/>
      <DA name="q" fc="ST" qchg="true" bType="Quality"/>
      <DA name="t" fc="ST" bType="Timestamp"/>
    </DOType>
    <DOType id="TL_ENS_Mode" cdc="ENS">
      <DA name="stVal" fc="ST" dchg="true" dupd="true" bType="Enum" type="TL_Mode"><Val>on</Val></DA>
      <DA name="q" fc="ST" qchg="true" bType="Quality"/>
      <DA name="t" fc="ST" bType="Timestamp"/>
    </DOType>
    <DOType id="TL_ENS_Health" cdc="ENS">
      <DA name="stVal" fc="ST" dchg="true" dupd="true" bType="Enum" type="TL_Health"><Val>Ok</Val></DA>
      <DA name="q" fc="ST" qchg="true" bType="Quality"/>
      <DA name="t" fc="ST" bType="Timestamp"/>
    </DOType>
    <DOType id="TL_ENS_Reclose" cdc="ENS">
      <DA name="stVal" fc="ST" dchg="true" dupd="true" bType="Enum" type="TL_Reclose"><Val>Ready</Val></DA>
      <DA name="q" fc="ST" qchg="true" bType="Quality"/>
      <DA name="t" fc="ST" bType="Timestamp"/>
    </DOType>
    <DOType id="TL_ENS_Switch" cdc="ENS">
      <DA name="stVal" fc="ST" dchg="true" dupd="true" bType="Enum" type="TL_Switch"><Val>Earthing Switch</Val></DA>
      <DA name="q" fc="ST" qchg="true" bType="Quality"/>
      <DA name="t" fc="ST" bType="Timestamp"/>
    </DOType>
    <DOType id="TL_ENS_Loop" cdc="ENS">
      <DA name="stVal" fc="ST" dchg="true" dupd="true" bType="Enum" type="TL_Loop"/>
      <DA name="q" fc="ST" qchg="true" bType="Quality"/>
      <DA name="t" fc="ST" bType="Timestamp"/>
    </DOType>
    <DOType id="TL_ENC_Mode" cdc="ENC">
      <DA name="stVal" fc="ST" dchg="true" bType="Enum" type="TL_Mode"/>
      <DA name="q" fc="ST" qchg="true" bType="Quality"/>
      <DA name="t" fc="ST" bType="Timestamp"/>
      <DA name="ctlModel" fc="CF" dchg="true" bType="Enum" type="TL_Control"><Val>status-only</Val></DA>
    </DOType>
    <DOType id="TL_SPC" cdc="SPC">
      <DA name="stVal" fc="ST" dchg="true" bType="BOOLEAN"/>
      <DA name="q" fc="ST" qchg="true" bType="Quality"/>
      <DA name="t" fc="ST" bType="Timestamp"/>
      <DA name="ctlModel" fc="CF" dchg="true" bType="Enum" type="TL_Control"><Val>status-only</Val></DA>
    </DOType>
    <DOType id="TL_ENC_ModeControl" cdc="ENC">
      <DA name="stVal" fc="ST" dchg="true" bType="Enum" type="TL_Mode"/>
      <DA name="q" fc="ST" qchg="true" bType="Quality"/>
      <DA name="t" fc="ST" bType="Timestamp"/>
      <DA name="Oper" fc="CO" bType="Struct" type="TL_OperateMode"/>
      <DA name="ctlModel" fc="CF" dchg="true" bType="Enum" type="TL_Control"><Val>direct-with-normal-security</Val></DA>
    </DOType>
    <DOType id="TL_SPC_Control" cdc="SPC">
      <DA name="stVal" fc="ST" dchg="true" bType="BOOLEAN"/>
      <DA name="q" fc="ST" qchg="true" bType="Quality"/>
      <DA name="t" fc="ST" bType="Timestamp"/>
      <DA name="Oper" fc="CO" bType="Struct" type="TL_OperateFlag"/>
      <DA name="ctlModel" fc="CF" dchg="true" bType="Enum" type="TL_Control"><Val>direct-with-normal-security</Val></DA>
    </DOType>
    <DOType id="TL_DPC" cdc="DPC">
      <DA name="stVal" fc="ST" dchg="true" bType="Dbpos"/>
      <DA name="q" fc="ST" qchg="true" bType="Quality"/>
      <DA name="t" fc="ST" bType="Timestamp"/>
      <DA name="ctlModel" fc="CF" dchg="true" bType="Enum" type="TL_Control"><Val>status-only</Val></DA>
    </DOType>
    <DOType id="TL_ACT" cdc="ACT">
      <DA name="general" fc="ST" dchg="true" bType="BOOLEAN"/>
      <DA name="q" fc="ST" qchg="true" bType="Quality"/>
      <DA name="t" fc="ST" bType="Timestamp"/>
    </DOType>
    <DOType id="TL_ACD" cdc="ACD">
      <DA name="general" fc="ST" dchg="true" bType="BOOLEAN"/>
      <DA name="dirGeneral" fc="ST" dchg="true" bType="Enum" type="TL_Direction"/>
      <DA name="q" fc="ST" qchg="true" bType="Quality"/>
      <DA name="t" fc="ST" bType="Timestamp"/>
    </DOType>
    <DOType id="TL_ACT_Phases" cdc="ACT">
      <DA name="general" fc="ST" dchg="true" bType="BOOLEAN"/>
      <DA name="phsA" fc="ST" dchg="true" bType="BOOLEAN"/>
      <DA name="phsB" fc="ST" dchg="true" bType="BOOLEAN"/>
      <DA name="phsC" fc="ST" dchg="true" bType="BOOLEAN"/>
      <DA name="q" fc="ST" qchg="true" bType="Quality"/>
      <DA name="t" fc="ST" bType="Timestamp"/>
    </DOType>
    <DOType id="TL_ACD_Phases" cdc="ACD">
      <DA name="general" fc="ST" dchg="true" bType="BOOLEAN"/>
      <DA name="dirGeneral" fc="ST" dchg="true" bType="Enum" type="TL_Direction"/>
      <DA name="phsA" fc="ST" dchg="true" bType="BOOLEAN"/>
      <DA name="dirPhsA" fc="ST" dchg="true" bType="Enum" type="TL_PhaseDirection"/>
      <DA name="phsB" fc="ST" dchg="true" bType="BOOLEAN"/>
      <DA name="dirPhsB" fc="ST" dchg="true" bType="Enum" type="TL_PhaseDirection"/>
      <DA name="phsC" fc="ST" dchg="true" bType="BOOLEAN"/>
      <DA name="dirPhsC" fc="ST" dchg="true" bType="Enum" type="TL_PhaseDirection"/>
      <DA name="q" fc="ST" qchg="true" bType="Quality"/>
      <DA name="t" fc="ST" bType="Timestamp"/>
    </DOType>
    <DOType id="TL_MV" cdc="MV">
      <DA name="mag" fc="MX" dchg="true" dupd="true" bType="Struct" type="TL_Float"/>
      <DA name="q" fc="MX" qchg="true" bType="Quality"/>
      <DA name="t" fc="MX" bType="Timestamp"/>
    </DOType>
    <DOType id="TL_CMV" cdc="CMV">
      <DA name="cVal" fc="MX" dchg="true" dupd="true" bType="Struct" type="TL_Vector"/>
      <DA name="q" fc="MX" qchg="true" bType="Quality"/>
      <DA name="t" fc="MX" bType="Timestamp"/>
    </DOType>
    <DOType id="TL_WYE" cdc="WYE">
      <SDO name="phsA" type="TL_CMV"/>
      <SDO name="phsB" type="TL_CMV"/>
      <SDO name="phsC" type="TL_CMV"/>
    </DOType>
    <DOType id="TL_WYE_Neutral" cdc="WYE">
      <SDO name="phsA" type="TL_CMV"/>
      <SDO name="phsB" type="TL_CMV"/>
      <SDO name="phsC" type="TL_CMV"/>
      <SDO name="neut" type="TL_CMV"/>
    </DOType>
    <DOType id="TL_SEQ" cdc="SEQ">
      <SDO name="c1" type="TL_CMV"/>
      <SDO name="c2" type="TL_CMV"/>
      <SDO name="c3" type="TL_CMV"/>
      <DA name="seqT" fc="MX" bType="Enum" type="TL_Sequence"><Val>pos-neg-zero</Val></DA>
    </DOType>
    <DOType id="TL_SAV_Amperes" cdc="SAV">
      <DA name="instMag" fc="MX" bType="Struct" type="TL_Integer"/>
      <DA name="q" fc="MX" qchg="true" bType="Quality"/>
      <DA name="sVC" fc="CF" dchg="true" bType="Struct" type="TL_Milliamperes"/>
    </DOType>
    <DOType id="TL_SAV_Volts" cdc="SAV">
      <DA name="instMag" fc="MX" bType="Struct" type="TL_Integer"/>
      <DA name="q" fc="MX" qchg="true" bType="Quality"/>
      <DA name="sVC" fc="CF" dchg="true" bType="Struct" type="TL_Centivolts"/>
    </DOType>
    <DOType id="TL_ASG" cdc="ASG">
      <DA name="setMag" fc="SP" dchg="true" bType="Struct" type="TL_Float"/>
      <DA name="minVal" fc="CF" dchg="true" bType="Struct" type="TL_Float"/>
      <DA name="maxVal" fc="CF" dchg="true" bType="Struct" type="TL_Float"/>
    </DOType>
    <DOType id="TL_ASG_Group" cdc="ASG">
      <DA name="setMag" fc="SG" bType="Struct" type="TL_Float"/>
      <DA name="minVal" fc="CF" dchg="true" bType="Struct" type="TL_Float"/>
      <DA name="maxVal" fc="CF" dchg="true" bType="Struct" type="TL_Float"/>
    </DOType>
    <DOType id="TL_ASG_ohms" cdc="ASG">
      <DA name="setMag" fc="SP" dchg="true" bType="Struct" type="TL_Float"/>
      <DA name="units" fc="CF" dchg="true" bType="Struct" type="TL_Unit_ohms"/>
      <DA name="minVal" fc="CF" dchg="true" bType="Struct" type="TL_Float"/>
      <DA name="maxVal" fc="CF" dchg="true" bType="Struct" type="TL_Float"/>
    </DOType>
    <DOType id="TL_ASG_ohms_Group" cdc="ASG">
      <DA name="setMag" fc="SG" bType="Struct" type="TL_Float"/>
      <DA name="units" fc="CF" dchg="true" bType="Struct" type="TL_Unit_ohms"/>
      <DA name="minVal" fc="CF" dchg="true" bType="Struct" type="TL_Float"/>
      <DA name="maxVal" fc="CF" dchg="true" bType="Struct" type="TL_Float"/>
    </DOType>
    <DOType id="TL_ASG_A" cdc="ASG">
      <DA name="setMag" fc="SP" dchg="true" bType="Struct" type="TL_Float"/>
      <DA name="units" fc="CF" dchg="true" bType="Struct" type="TL_Unit_A"/>
      <DA name="minVal" fc="CF" dchg="true" bType="Struct" type="TL_Float"/>
      <DA name="maxVal" fc="CF" dchg="true" bType="Struct" type="TL_Float"/>
    </DOType>
    <DOType id="TL_ASG_A_Group" cdc="ASG">
      <DA name="setMag" fc="SG" bType="Struct" type="TL_Float"/>
      <DA name="units" fc="CF" dchg="true" bType="Struct" type="TL_Unit_A"/>
      <DA name="minVal" fc="CF" dchg="true" bType="Struct" type="TL_Float"/>
      <DA name="maxVal" fc="CF" dchg="true" bType="Struct" type="TL_Float"/>
    </DOType>
    <DOType id="TL_ASG_V" cdc="ASG">
      <DA name="setMag" fc="SP" dchg="true" bType="Struct" type="TL_Float"/>
      <DA name="units" fc="CF" dchg="true" bType="Struct" type="TL_Unit_V"/>
      <DA name="minVal" fc="CF" dchg="true" bType="Struct" type="TL_Float"/>
      <DA name="maxVal" fc="CF" dchg="true" bType="Struct" type="TL_Float"/>
    </DOType>
    <DOType id="TL_ASG_Hz" cdc="ASG">
      <DA name="setMag" fc="SP" dchg="true" bType="Struct" type="TL_Float"/>
      <DA name="units" fc="CF" dchg="true" bType="Struct" type="TL_Unit_Hz"/>
      <DA name="minVal" fc="CF" dchg="true" bType="Struct" type="TL_Float"/>
      <DA name="maxVal" fc="CF" dchg="true" bType="Struct" type="TL_Float"/>
    </DOType>
    <DOType id="TL_ASG_degrees" cdc="ASG">
      <DA name="setMag" fc="SP" dchg="true" bType="Struct" type="TL_Float"/>
      <DA name="units" fc="CF" dchg="true" bType="Struct" type="TL_Unit_degrees"/>
      <DA name="minVal" fc="CF" dchg="true" bType="Struct" type="TL_Float"/>
      <DA name="maxVal" fc="CF" dchg="true" bType="Struct" type="TL_Float"/>
    </DOType>
    <DOType id="TL_ASG_degrees_Group" cdc="ASG">
      <DA name="setMag" fc="SG" bType="Struct" type="TL_Float"/>
      <DA name="units" fc="CF" dchg="true" bType="Struct" type="TL_Unit_degrees"/>
      <DA name="minVal" fc="CF" dchg="true" bType="Struct" type="TL_Float"/>
      <DA name="maxVal" fc="CF" dchg="true" bType="Struct" type="TL_Float"/>
    </DOType>
    <DOType id="TL_ASG_km" cdc="ASG">
      <DA name="setMag" fc="SP" dchg="true" bType="Struct" type="TL_Float"/>
      <DA name="units" fc="CF" dchg="true" bType="Struct" type="TL_Unit_km"/>
      <DA name="minVal" fc="CF" dchg="true" bType="Struct" type="TL_Float"/>
      <DA name="maxVal" fc="CF" dchg="true" bType="Struct" type="TL_Float"/>
    </DOType>
    <DOType id="TL_ING_ms" cdc="ING">
      <DA name="setVal" fc="SP" dchg="true" bType="INT32"/>
      <DA name="minVal" fc="CF" dchg="true" bType="INT32"/>
      <DA name="maxVal" fc="CF" dchg="true" bType="INT32"/>
      <DA name="units" fc="CF" dchg="true" bType="Struct" type="TL_Unit_ms"/>
    </DOType>
    <DOType id="TL_ING_ms_Group" cdc="ING">
      <DA name="setVal" fc="SG" bType="INT32"/>
      <DA name="minVal" fc="CF" dchg="true" bType="INT32"/>
      <DA name="maxVal" fc="CF" dchg="true" bType="INT32"/>
      <DA name="units" fc="CF" dchg="true" bType="Struct" type="TL_Unit_ms"/>
    </DOType>
    <DOType id="TL_ORG" cdc="ORG">
      <DA name="setSrcRef" fc="SP" dchg="true" bType="ObjRef"/>
    </DOType>
    <DOType id="TL_DPL" cdc="DPL">
      <DA name="vendor" fc="DC" bType="VisString255"><Val>twinline</Val></DA>
      <DA name="swRev" fc="DC" bType="VisString255"/>
    </DOType>
    <DOType id="TL_LPL" cdc="LPL">
      <DA name="vendor" fc="DC" bType="VisString255"><Val>twinline</Val></DA>
      <DA name="swRev" fc="DC" bType="VisString255"/>
      <DA name="configRev" fc="DC" bType="VisString255"><Val>1</Val></DA>
      <DA name="ldNs" fc="EX" bType="VisString255"><Val>IEC 61850-7-4:2007B</Val></DA>
    </DOType>
    <DOType id="TL_ENG_Polarising_Group" cdc="ENG">
      <DA name="setVal" fc="SG" bType="Enum" type="TL_Polarising"/>
    </DOType>
    <DAType id="TL_OperateMode">
      <BDA name="ctlVal" bType="Enum" type="TL_Mode"/>
      <BDA name="origin" bType="Struct" type="TL_Originator"/>
      <BDA name="ctlNum" bType="INT8U"/>
      <BDA name="T" bType="Timestamp"/>
      <BDA name="Test" bType="BOOLEAN"/>
      <BDA name="Check" bType="Check"/>
      <ProtNs type="8-MMS">IEC 61850-8-1:2003</ProtNs>
    </DAType>
    <DAType id="TL_OperateFlag">
      <BDA name="ctlVal" bType="BOOLEAN"/>
      <BDA name="origin" bType="Struct" type="TL_Originator"/>
      <BDA name="ctlNum" bType="INT8U"/>
      <BDA name="T" bType="Timestamp"/>
      <BDA name="Test" bType="BOOLEAN"/>
      <BDA name="Check" bType="Check"/>
      <ProtNs type="8-MMS">IEC 61850-8-1:2003</ProtNs>
    </DAType>
    <DAType id="TL_Originator">
      <BDA name="orCat" bType="Enum" type="TL_Origin"/>
      <BDA name="orIdent" bType="Octet64"/>
    </DAType>
    <DAType id="TL_Float">
      <BDA name="f" bType="FLOAT32"/>
    </DAType>
    <DAType id="TL_Integer">
      <BDA name="i" bType="INT32"/>
    </DAType>
    <DAType id="TL_Vector">
      <BDA name="mag" bType="Struct" type="TL_Float"/>
      <BDA name="ang" bType="Struct" type="TL_Float"/>
    </DAType>
    <DAType id="TL_Milliamperes">
      <BDA name="scaleFactor" bType="FLOAT32"><Val>0.001</Val></BDA>
      <BDA name="offset" bType="FLOAT32"><Val>0</Val></BDA>
    </DAType>
    <DAType id="TL_Centivolts">
      <BDA name="scaleFactor" bType="FLOAT32"><Val>0.01</Val></BDA>
      <BDA name="offset" bType="FLOAT32"><Val>0</Val></BDA>
    </DAType>
    <DAType id="TL_Unit_ohms">
      <BDA name="SIUnit" bType="Enum" type="TL_SIUnit"><Val>ohm</Val></BDA>
    </DAType>
    <DAType id="TL_Unit_A">
      <BDA name="SIUnit" bType="Enum" type="TL_SIUnit"><Val>A</Val></BDA>
    </DAType>
    <DAType id="TL_Unit_V">
      <BDA name="SIUnit" bType="Enum" type="TL_SIUnit"><Val>V</Val></BDA>
    </DAType>
    <DAType id="TL_Unit_Hz">
      <BDA name="SIUnit" bType="Enum" type="TL_SIUnit"><Val>Hz</Val></BDA>
    </DAType>
    <DAType id="TL_Unit_degrees">
      <BDA name="SIUnit" bType="Enum" type="TL_SIUnit"><Val>deg</Val></BDA>
    </DAType>
    <DAType id="TL_Unit_km">
      <BDA name="SIUnit" bType="Enum" type="TL_SIUnit"><Val>m</Val></BDA>
      <BDA name="multiplier" bType="Enum" type="TL_Multiplier"><Val>k</Val></BDA>
    </DAType>
    <DAType id="TL_Unit_ms">
      <BDA name="SIUnit" bType="Enum" type="TL_SIUnit"><Val>s</Val></BDA>
      <BDA name="multiplier" bType="Enum" type="TL_Multiplier"><Val>m</Val></BDA>
    </DAType>
    <EnumType id="TL_Mode">
      <EnumVal ord="1">on</EnumVal>
      <EnumVal ord="2">blocked</EnumVal>
      <EnumVal ord="3">test</EnumVal>
      <EnumVal ord="4">test/blocked</EnumVal>
      <EnumVal ord="5">off</EnumVal>
    </EnumType>
    <EnumType id="TL_Health">
      <EnumVal ord="1">Ok</EnumVal>
      <EnumVal ord="2">Warning</EnumVal>
      <EnumVal ord="3">Alarm</EnumVal>
    </EnumType>
    <EnumType id="TL_Control">
      <EnumVal ord="0">status-only</EnumVal>
      <EnumVal ord="1">direct-with-normal-security</EnumVal>
    </EnumType>
    <EnumType id="TL_Origin">
      <EnumVal ord="0">not-supported</EnumVal>
      <EnumVal ord="1">bay-control</EnumVal>
      <EnumVal ord="2">station-control</EnumVal>
      <EnumVal ord="3">remote-control</EnumVal>
      <EnumVal ord="4">automatic-bay</EnumVal>
      <EnumVal ord="5">automatic-station</EnumVal>
      <EnumVal ord="6">automatic-remote</EnumVal>
      <EnumVal ord="7">maintenance</EnumVal>
      <EnumVal ord="8">process</EnumVal>
    </EnumType>
    <EnumType id="TL_Direction">
      <EnumVal ord="0">unknown</EnumVal>
      <EnumVal ord="1">forward</EnumVal>
      <EnumVal ord="2">backward</EnumVal>
      <EnumVal ord="3">both</EnumVal>
    </EnumType>
    <EnumType id="TL_SIUnit">
      <EnumVal ord="2">m</EnumVal>
      <EnumVal ord="4">s</EnumVal>
      <EnumVal ord="5">A</EnumVal>
      <EnumVal ord="9">deg</EnumVal>
      <EnumVal ord="29">V</EnumVal>
      <EnumVal ord="30">ohm</EnumVal>
      <EnumVal ord="33">Hz</EnumVal>
    </EnumType>
    <EnumType id="TL_Multiplier">
      <EnumVal ord="-3">m</EnumVal>
      <EnumVal ord="0"></EnumVal>
      <EnumVal ord="3">k</EnumVal>
    </EnumType>
    <EnumType id="TL_PhaseDirection">
      <EnumVal ord="0">unknown</EnumVal>
      <EnumVal ord="1">forward</EnumVal>
      <EnumVal ord="2">backward</EnumVal>
    </EnumType>
    <EnumType id="TL_Sequence">
      <EnumVal ord="0">pos-neg-zero</EnumVal>
    </EnumType>
    <EnumType id="TL_Reclose">
      <EnumVal ord="1">Ready</EnumVal>
      <EnumVal ord="2">InProgress</EnumVal>
      <EnumVal ord="3">Successful</EnumVal>
      <EnumVal ord="7">WaitToComplete</EnumVal>
      <EnumVal ord="10">Unsuccessful</EnumVal>
      <EnumVal ord="11">Aborted</EnumVal>
      <EnumVal ord="12">NotReady</EnumVal>
    </EnumType>
    <EnumType id="TL_Switch">
      <EnumVal ord="3">Earthing Switch</EnumVal>
    </EnumType>
    <EnumType id="TL_Loop">
      <EnumVal ord="1">PhaseAtoGround</EnumVal>
      <EnumVal ord="2">PhaseBtoGround</EnumVal>
      <EnumVal ord="3">PhaseCtoGround</EnumVal>
      <EnumVal ord="4">PhaseAtoB</EnumVal>
      <EnumVal ord="5">PhaseBtoC</EnumVal>
      <EnumVal ord="6">PhaseCtoA</EnumVal>
      <EnumVal ord="7">Others</EnumVal>
    </EnumType>
    <EnumType id="TL_Polarising">
      <EnumVal ord="3">Zero Sequence Voltage</EnumVal>
      <EnumVal ord="4">Negative Sequence Voltage</EnumVal>
    </EnumType>
  </DataTypeTemplates>
  <Line name="Circuit1">
    <ConductingEquipment name="Conductors" type="LIN">
      <Terminal connectivityNode="S/HV/Circuit1/Line" substationName="S" voltageLevelName="HV" bayName="Circuit1" cNodeName="Line"/>
      <Terminal connectivityNode="R/HV/Circuit1/Line" substationName="R" voltageLevelName="HV" bayName="Circuit1" cNodeName="Line"/>
    </ConductingEquipment>
  </Line>
  <Line name="Circuit2">
    <ConductingEquipment name="Conductors" type="LIN">
      <Terminal connectivityNode="S/HV/Circuit2/Line" substationName="S" voltageLevelName="HV" bayName="Circuit2" cNodeName="Line"/>
      <Terminal connectivityNode="R/HV/Circuit2/Line" substationName="R" voltageLevelName="HV" bayName="Circuit2" cNodeName="Line"/>
    </ConductingEquipment>
  </Line>
</SCL>
