<?xml version="1.0" encoding="UTF-8"?>
<!-- A made-up maker's station: two merging units, and the relay of the second bay. -->
<SCL xmlns="http://www.iec.ch/61850/2003/SCL" xmlns:other="urn:other" version="2007" revision="B" release="4">
  <Header id="Foreign"/>
  <Communication>
    <SubNetwork name="Bus">
      <ConnectedAP iedName="UnitA" apName="P">
        <GSE ldInst="MU" cbName="Status">
          <Address>
            <P type="MAC-Address">01-0C-CD-01-00-01</P>
            <P type="APPID">0001</P>
            <P type="VLAN-ID">01A</P>
            <P type="VLAN-PRIORITY">5</P>
          </Address>
        </GSE>
        <SMV ldInst="MU" cbName="Samples">
          <Address>
            <P type="MAC-Address">01-0C-CD-04-00-01</P>
            <P type="APPID">4001</P>
            <P type="VLAN-ID">01A</P>
            <P type="VLAN-PRIORITY">5</P>
          </Address>
        </SMV>
      </ConnectedAP>
      <ConnectedAP iedName="UnitB" apName="P">
        <SMV ldInst="MU" cbName="Samples">
          <Address>
            <P type="MAC-Address">01-0C-CD-04-00-02</P>
            <P type="APPID">4002</P>
            <P type="VLAN-ID">01A</P>
            <P type="VLAN-PRIORITY">5</P>
          </Address>
        </SMV>
      </ConnectedAP>
      <ConnectedAP iedName="RelayB" apName="P">
        <GSE ldInst="Prot" cbName="Out">
          <Address>
            <P type="MAC-Address">01-0C-CD-01-00-02</P>
            <P type="APPID">8001</P>
            <P type="VLAN-ID">01A</P>
            <P type="VLAN-PRIORITY">5</P>
          </Address>
        </GSE>
      </ConnectedAP>
    </SubNetwork>
  </Communication>
  <IED name="UnitA">
    <Private type="other"><other:ExtRef iedName="Nobody"/><![CDATA[a < b]]></Private>
    <AccessPoint name="P">
      <Server>
        <Authentication/>
        <LDevice inst="MU">
          <LN0 lnClass="LLN0" inst="" lnType="LLN0">
            <DataSet name="Phases">
              <FCDA ldInst="MU" prefix="U01A" lnClass="TVTR" lnInst="1" doName="VolSv" fc="MX"/>
              <FCDA ldInst="MU" prefix="U01B" lnClass="TVTR" lnInst="2" doName="VolSv" fc="MX"/>
              <FCDA ldInst="MU" prefix="U01C" lnClass="TVTR" lnInst="3" doName="VolSv" fc="MX"/>
              <FCDA ldInst="MU" prefix="I01C" lnClass="TCTR" lnInst="1" doName="AmpSv" fc="MX"/>
              <FCDA ldInst="MU" prefix="I01B" lnClass="TCTR" lnInst="2" doName="AmpSv" fc="MX"/>
              <FCDA ldInst="MU" prefix="I01A" lnClass="TCTR" lnInst="3" doName="AmpSv" fc="MX"/>
            </DataSet>
            <DataSet name="Switches">
              <FCDA ldInst="MU" prefix="Q0" lnClass="XCBR" lnInst="7" doName="Pos" fc="ST"/>
            </DataSet>
            <Inputs>
              <ExtRef intAddr="In1/stVal" pServT="GOOSE" pDA="stVal"/>
              <ExtRef intAddr="In1/q" pServT="GOOSE" pDA="q"/>
              <ExtRef intAddr="In2/stVal" pServT="GOOSE" pDA="stVal"/>
            </Inputs>
            <GSEControl name="Status" datSet="Switches" confRev="3" appID="A"/>
            <SampledValueControl name="Samples" datSet="Phases" confRev="1" smvID="4001" smpRate="4800" smpMod="SmpPerSec" nofASDU="2">
              <SmvOpts synchSourceId="true"/>
            </SampledValueControl>
          </LN0>
          <LN prefix="U01A" lnClass="TVTR" inst="1" lnType="TVTR"/>
          <LN prefix="U01B" lnClass="TVTR" inst="2" lnType="TVTR"/>
          <LN prefix="U01C" lnClass="TVTR" inst="3" lnType="TVTR"/>
          <LN prefix="I01C" lnClass="TCTR" inst="1" lnType="TCTR"/>
          <LN prefix="I01B" lnClass="TCTR" inst="2" lnType="TCTR"/>
          <LN prefix="I01A" lnClass="TCTR" inst="3" lnType="TCTR"/>
          <LN prefix="Q0" lnClass="XCBR" inst="7" lnType="XCBR"/>
        </LDevice>
      </Server>
    </AccessPoint>
  </IED>
  <IED name="UnitB">
    <AccessPoint name="P">
      <Server>
        <Authentication/>
        <LDevice inst="MU">
          <LN0 lnClass="LLN0" inst="" lnType="LLN0">
            <DataSet name="Phases">
              <FCDA ldInst="MU" prefix="" lnClass="TCTR" lnInst="1" doName="AmpSv" fc="MX"/>
              <FCDA ldInst="MU" prefix="" lnClass="TCTR" lnInst="2" doName="AmpSv" fc="MX"/>
              <FCDA ldInst="MU" prefix="" lnClass="TCTR" lnInst="3" doName="AmpSv" fc="MX"/>
              <FCDA ldInst="MU" prefix="" lnClass="TCTR" lnInst="4" doName="AmpSv" fc="MX"/>
            </DataSet>
            <SampledValueControl name="Samples" datSet="Phases" confRev="1" smvID="4002" smpRate="80" nofASDU="1">
              <SmvOpts/>
            </SampledValueControl>
          </LN0>
          <LN prefix="" lnClass="TCTR" inst="1" lnType="TCTR"/>
          <LN prefix="" lnClass="TCTR" inst="2" lnType="TCTR"/>
          <LN prefix="" lnClass="TCTR" inst="3" lnType="TCTR"/>
          <LN prefix="" lnClass="TCTR" inst="4" lnType="TCTR"/>
        </LDevice>
      </Server>
    </AccessPoint>
  </IED>
  <IED name="RelayB">
    <Services><GOOSE max="1"/></Services>
    <AccessPoint name="P">
      <Server>
        <Authentication/>
        <LDevice inst="Prot" ldName="BayB">
          <LN0 lnClass="LLN0" inst="" lnType="LLN0">
            <DataSet name="Signals">
              <FCDA ldInst="Prot" lnClass="PTRC" lnInst="1" doName="Tr" daName="general" fc="ST"/>
              <FCDA ldInst="Prot" lnClass="MMXU" lnInst="1" doName="A.neut" fc="MX"/>
            </DataSet>
            <Inputs>
              <ExtRef intAddr="VB001"/>
            </Inputs>
            <GSEControl name="Out" datSet="Signals" confRev="5" appID="B"/>
          </LN0>
          <LN lnClass="PTRC" inst="1" lnType="PTRC"/>
          <LN lnClass="MMXU" inst="1" lnType="MMXU"/>
          <LN lnClass="MSQI" inst="1" lnType="MSQI"/>
        </LDevice>
      </Server>
    </AccessPoint>
  </IED>
  <DataTypeTemplates>
    <LNodeType id="LLN0" lnClass="LLN0"><DO name="Loc" type="TL_SPS"/></LNodeType>
    <LNodeType id="TCTR" lnClass="TCTR"><DO name="AmpSv" type="Amperes"/></LNodeType>
    <LNodeType id="TVTR" lnClass="TVTR"><DO name="VolSv" type="Volts"/></LNodeType>
    <LNodeType id="XCBR" lnClass="XCBR"><DO name="Pos" type="DPC"/></LNodeType>
    <LNodeType id="PTRC" lnClass="PTRC"><DO name="Tr" type="ACT"/></LNodeType>
    <LNodeType id="MMXU" lnClass="MMXU"><DO name="A" type="WYE"/></LNodeType>
    <LNodeType id="MSQI" lnClass="MSQI"><DO name="SeqA" type="SEQ"/></LNodeType>
    <DOType id="TL_SPS" cdc="SPS"><DA name="stVal" fc="ST" bType="BOOLEAN"/></DOType>
    <DOType id="ACT" cdc="ACT"><DA name="general" fc="ST" bType="BOOLEAN"/></DOType>
    <DOType id="DPC" cdc="DPC">
      <DA name="stVal" fc="ST" bType="Dbpos"/>
      <DA name="q" fc="ST" bType="Quality"/>
      <DA name="d" fc="DC" bType="VisString255"/>
    </DOType>
    <DOType id="Amperes" cdc="SAV">
      <DA name="instMag" fc="MX" bType="Struct" type="Integer"/>
      <DA name="q" fc="MX" bType="Quality"/>
      <DA name="sVC" fc="CF" bType="Struct" type="Scale"/>
    </DOType>
    <DOType id="Volts" cdc="SAV">
      <DA name="instMag" fc="MX" bType="Struct" type="Integer"/>
      <DA name="q" fc="MX" bType="Quality"/>
      <DA name="t" fc="MX" bType="Timestamp"/>
    </DOType>
    <DOType id="WYE" cdc="WYE"><SDO name="phsA" type="CMV"/><SDO name="neut" type="CMV"/></DOType>
    <DOType id="SEQ" cdc="SEQ"><SDO name="c3" type="CMV"/></DOType>
    <DOType id="CMV" cdc="CMV">
      <DA name="cVal" fc="MX" bType="Struct" type="Vector"/>
      <DA name="instCVal" fc="MX" bType="Struct" type="Vector"/>
      <DA name="q" fc="MX" bType="Quality"/>
      <DA name="t" fc="MX" bType="Timestamp"/>
    </DOType>
    <DAType id="Integer"><BDA name="i" bType="INT32"/></DAType>
    <DAType id="Float"><BDA name="f" bType="FLOAT32"/></DAType>
    <DAType id="Scale"><BDA name="scaleFactor" bType="FLOAT32"><Val>0.002</Val></BDA></DAType>
    <DAType id="Vector">
      <BDA name="mag" bType="Struct" type="Float"/>
      <BDA name="ang" bType="Struct" type="Float"/>
    </DAType>
  </DataTypeTemplates>
</SCL>
