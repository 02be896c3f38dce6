// Runs a layout of 802.11p stations (10 MHz) in ns-3 3.37, and prints what was delivered as JSON.
// Build: g++ -O2 -std=c++17 ns3-layout.cc -o ns3-layout -lns3-{core,network,mobility,propagation,wifi,wave}
// Run:   ns3-layout FILE [SEED [SECONDS]]
//        ns3-layout --errors    for each rate, the share of frames of 1,458 bytes that fail, by the SINR in dB
//
// A layout has one statement a line, and # starts a comment. Lengths are in metres.
//   node ID X Y VX            a station, which moves along x at VX m/s
//   unicast FROM TO           a saturated flow; a station's saturated flows take turns, a packet each
//   broadcast FROM            a saturated broadcast
//   beacon FROM HZ            a periodic broadcast, at a random phase
//   disc RANGE                the whole transmitted power up to RANGE, and none beyond (the default, with 200); or
//   logdistance EXPONENT DB   a loss of DB at 1 m, plus 10 EXPONENT log10(distance)
//   nakagami M                fading, drawn afresh for each frame at each receiver
//   rate 6                    in Mb/s: 3, 4.5, 6, 9, 12, 18, 24 or 27
//   access CLASS [ID]         EDCA's voice, video, best-effort or background, for one station or for all the others.
//                             Without any, the stations have no QoS
//   sensitivity -82           in dBm: the least for locking on. Carrier sense is 3 dB lower
//   noise -97                 in dBm
//   bytes 1100, power 20 (dBm), seconds 10, warmup 0.2 (seconds before those, not counted), seed 1, bin 50
//
// A flow's "sent" is frames a second, retries included. Its "delivered" is packets a second, without duplicates; a
// broadcast counts once for each station that receives it. A bin's "ratio" is broadcasts received over broadcasts
// sent, for the pairs of stations that were from "from" up to "from" + bin apart.
//
// Everything else is ns-3's default, and "parameters" prints what it can be asked for. The one exception is that
// queued packets never expire. These are fixed in ns-3's source:
//   a frame    40 us of preamble and header; then 22 bits, 36 bytes (MAC 24, LLC/SNAP 8, FCS 4) and the packet, rounded
//              up to 4 us. An ACK is 14 bytes, 64 us at 6 Mb/s, and is given up on after SIFS + slot + 40 us
//   noise      kTB at 290 K, plus the noise figure: -97 dBm
//   10 MHz     lowers rxSensitivity and ccaSensitivity by 3 dB, but not preambleMinimumRssi. A signal below the
//              sensitivity does not even interfere
//   reception  4 us after a frame arrives, an idle radio locks on to the strongest new one, if it meets both preamble
//              thresholds. It never leaves that one for a later, stronger one
//   EIFS       follows a frame that was locked on to and whose payload failed, and no other busy time
#include <ns3/core-module.h>
#include <ns3/mobility-module.h>
#include <ns3/network-module.h>
#include <ns3/wave-mac-helper.h>
#include <ns3/wifi-80211p-helper.h>
#include <ns3/wifi-module.h>

#include <ctime>
#include <fstream>
#include <sstream>
using namespace ns3;

constexpr int ALL = -1;  // in place of a receiver
struct Flow { int from, to; double hz; long sent = 0, delivered = 0; };
struct Station { std::string id; double x, y, vx; std::vector<int> saturated; size_t turn = 0; std::string access; };
struct Bin { long sent = 0, received = 0; };

static std::map<std::string, double> setting = {
    {"bytes", 1100}, {"power", 20}, {"seconds", 10}, {"warmup", 0.2}, {"seed", 1}, {"bin", 50}, {"disc", 200}, {"nakagami", 0},
    {"rate", 6}, {"sensitivity", -82}, {"noise", -97}};
// The user priority that ns-3 maps to each class.
static const std::map<std::string, int> PRIORITIES = {{"voice", 6}, {"video", 5}, {"best-effort", 0}, {"background", 1}};
static std::string usualAccess;
static double exponent = 0, referenceLoss = 0;
static std::vector<Station> stations;
static std::vector<Flow> flows;
static std::map<int, Bin> bins;
static NodeContainer nodes;
static NetDeviceContainer devices;

static void ReadLayout(const char *path) {
  std::ifstream file(path);
  if (!file) fprintf(stderr, "cannot read %s\n", path), exit(2);
  std::map<std::string, int> numbers;
  int lineNumber = 0;
  for (std::string line, key; lineNumber++, std::getline(file, line);) {
    std::istringstream words(line.substr(0, line.find('#')));
    if (!(words >> key)) continue;
    auto station = [&] {
      std::string id;
      if (words >> id && numbers.count(id)) return numbers[id];
      words.setstate(std::ios::failbit);
      return 0;
    };
    bool good = true;
    if (key == "node") {
      Station &added = stations.emplace_back();
      words >> added.id >> added.x >> added.y >> added.vx;
      good = numbers.emplace(added.id, stations.size() - 1).second;
    } else if (key == "unicast" || key == "broadcast" || key == "beacon") {
      Flow flow{station(), key == "unicast" ? station() : ALL, 0};
      if (key == "beacon") good = words >> flow.hz && flow.hz > 0;
      else if (words) stations[flow.from].saturated.push_back(flows.size());
      flows.push_back(flow);
    } else if (key == "access") {
      std::string name;
      good = words >> name && PRIORITIES.count(name);
      if (words.eof() || (words >> std::ws).eof()) usualAccess = name;
      else stations[station()].access = name;
    } else if (key == "logdistance") good = words >> exponent >> referenceLoss && exponent > 0;
    else good = setting.count(key) && words >> setting[key];
    if (!good || !words || words >> key) fprintf(stderr, "%s:%d: cannot read \"%s\"\n", path, lineNumber, line.c_str()), exit(2);
  }
  if (flows.empty()) fprintf(stderr, "%s has no flow\n", path), exit(2);
}

static int PriorityOf(int n) { return PRIORITIES.at(stations[n].access.empty() ? usualAccess : stations[n].access); }

static bool Counting() { return Simulator::Now().GetSeconds() >= setting["warmup"]; }

static Bin &BinOf(int a, int b) {
  auto place = [](int n) { return nodes.Get(n)->GetObject<MobilityModel>(); };
  return bins[place(a)->GetDistanceFrom(place(b)) / setting["bin"]];
}

// A packet carries its flow's number in a tag, which takes no airtime.
static void Send(int number) {
  auto packet = Create<Packet>(uint32_t(setting["bytes"]));
  packet->AddPacketTag(FlowIdTag(number));
  const Flow &flow = flows[number];
  if (!usualAccess.empty()) {
    SocketPriorityTag priority;
    priority.SetPriority(PriorityOf(flow.from));
    packet->AddPacketTag(priority);
  }
  auto device = devices.Get(flow.from);
  device->Send(packet, flow.to == ALL ? device->GetBroadcast() : devices.Get(flow.to)->GetAddress(), 0x88dc);
  if (flow.hz) Simulator::Schedule(Seconds(1 / flow.hz), Send, number);
}

static Flow *FlowOf(Ptr<const Packet> packet) {
  FlowIdTag tag;
  return packet->PeekPacketTag(tag) ? &flows[tag.GetFlowId()] : nullptr;
}

static void SendNext(int n) {
  Station &station = stations[n];
  Send(station.saturated[station.turn++ % station.saturated.size()]);
}

// Saturation: each packet that leaves the MAC's queue, delivered or given up on, is replaced.
static void OnDequeue(Ptr<const WifiMpdu> frame) {
  Flow *flow = FlowOf(frame->GetPacket());
  if (!flow->hz) Simulator::ScheduleNow(SendNext, flow->from);
}

static void OnTransmit(Ptr<const Packet> frame, double) {
  Flow *flow = FlowOf(frame);
  if (!flow || !Counting()) return;  // an ACK has no flow
  flow->sent++;
  if (flow->to != ALL) return;
  for (int n = 0; n < int(stations.size()); n++)
    if (n != flow->from) BinOf(flow->from, n).sent++;
}

static bool OnReceive(Ptr<NetDevice> device, Ptr<const Packet> packet, uint16_t, const Address &) {
  if (!Counting()) return true;
  Flow *flow = FlowOf(packet);
  flow->delivered++;
  if (flow->to == ALL) BinOf(flow->from, device->GetNode()->GetId()).received++;
  return true;
}

static std::string ModeOf(double rate) {
  return "OfdmRate" + (rate == 4.5 ? std::string("4_5") : std::to_string(int(rate))) + "MbpsBW10MHz";
}

static void PrintErrors() {
  auto model = CreateObject<TableBasedErrorRateModel>();
  for (double rate : {3., 4.5, 6., 9., 12., 18., 24., 27.}) {
    WifiMode mode(ModeOf(rate));
    WifiTxVector vector(mode, 0, WIFI_PREAMBLE_LONG, 800, 1, 1, 0, 10, false);
    printf("%s\"%g\": [", rate == 3 ? "{" : "],\n", rate);
    const char *comma = "";
    for (double sinr = -5; sinr < 30; sinr += 0.5) {
      double failed = 1 - model->GetChunkSuccessRate(mode, vector, pow(10, sinr / 10), 8 * 1458);
      if (failed > 0.001 && failed < 0.999) printf("%s[%g, %.4f]", std::exchange(comma, ", "), sinr, failed);
    }
  }
  printf("]}\n");
}

static Ptr<Txop> TxopOf(int n) {
  auto mac = DynamicCast<WifiNetDevice>(devices.Get(n))->GetMac();
  return usualAccess.empty() ? mac->GetTxop() : Ptr<Txop>(mac->GetQosTxop(uint8_t(PriorityOf(n))));
}

static void Build() {
  nodes.Create(stations.size());
  for (size_t n = 0; n < stations.size(); n++) {
    auto motion = CreateObject<ConstantVelocityMobilityModel>();
    motion->SetPosition({stations[n].x, stations[n].y, 0});
    motion->SetVelocity({stations[n].vx, 0, 0});
    nodes.Get(n)->AggregateObject(motion);
  }
  YansWifiChannelHelper channel;
  channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
  if (exponent)
    channel.AddPropagationLoss("ns3::LogDistancePropagationLossModel", "Exponent", DoubleValue(exponent), "ReferenceLoss",
                               DoubleValue(referenceLoss));
  else channel.AddPropagationLoss("ns3::RangePropagationLossModel", "MaxRange", DoubleValue(setting["disc"]));
  if (DoubleValue m(setting["nakagami"]); m.Get())
    channel.AddPropagationLoss("ns3::NakagamiPropagationLossModel", "m0", m, "m1", m, "m2", m);
  YansWifiPhyHelper phy;
  phy.SetChannel(channel.Create());
  phy.Set("TxPowerStart", DoubleValue(setting["power"]));
  phy.Set("TxPowerEnd", DoubleValue(setting["power"]));
  phy.Set("RxNoiseFigure", DoubleValue(setting["noise"] + 104));
  phy.Set("CcaSensitivity", DoubleValue(setting["sensitivity"]));
  phy.Set("RxSensitivity", DoubleValue(std::min(setting["noise"], setting["sensitivity"] - 15) - 4));
  phy.SetPreambleDetectionModel("ns3::ThresholdPreambleDetectionModel", "MinimumRssi", DoubleValue(setting["sensitivity"]));
  Config::SetDefault("ns3::WifiMacQueue::MaxDelay", TimeValue(Hours(1)));
  auto wifi = Wifi80211pHelper::Default();
  StringValue mode(ModeOf(setting["rate"]));
  wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager", "DataMode", mode, "ControlMode", mode, "NonUnicastMode", mode);
  if (usualAccess.empty()) devices = wifi.Install(phy, NqosWaveMacHelper::Default(), nodes);
  else devices = wifi.Install(phy, QosWaveMacHelper::Default(), nodes);

  auto random = CreateObject<UniformRandomVariable>();
  for (size_t n = 0; n < stations.size(); n++) {
    auto device = DynamicCast<WifiNetDevice>(devices.Get(n));
    device->SetReceiveCallback(MakeCallback(OnReceive));
    device->GetPhy()->TraceConnectWithoutContext("PhyTxBegin", MakeCallback(OnTransmit));
    TxopOf(n)->GetWifiMacQueue()->TraceConnectWithoutContext("Dequeue", MakeCallback(OnDequeue));
    if (stations[n].saturated.empty()) continue;
    Time start = Seconds(random->GetValue(0, 0.01));
    for (int queued = 0; queued < 2; queued++) Simulator::Schedule(start, SendNext, n);  // so that one always waits
  }
  for (size_t f = 0; f < flows.size(); f++)
    if (flows[f].hz) Simulator::Schedule(Seconds(random->GetValue(0, 1 / flows[f].hz)), Send, f);
}

static void PrintParameters() {
  auto device = DynamicCast<WifiNetDevice>(devices.Get(0));
  auto phy = device->GetPhy();
  auto txop = TxopOf(0);
  auto byDefault = [](const char *type, const char *name) {
    TypeId::AttributeInformation attribute;
    TypeId::LookupByName(type).LookupAttributeByName(name, &attribute);
    return std::stod(attribute.initialValue->SerializeToString(attribute.checker));
  };
  double slot = phy->GetSlot().GetMicroSeconds(), sifs = phy->GetSifs().GetMicroSeconds(), difs = sifs + txop->GetAifsn() * slot;
  std::pair<const char *, double> parameters[] = {
      {"frequencyMHz", phy->GetFrequency()}, {"widthMHz", phy->GetChannelWidth()},
      {"noiseFigureDb", setting["noise"] + 104}, {"rxSensitivityDbm", phy->GetRxSensitivity()},
      {"ccaSensitivityDbm", phy->GetCcaSensitivityThreshold()}, {"ccaEnergyDbm", phy->GetCcaEdThreshold()},
      {"preambleMinimumRssiDbm", setting["sensitivity"]},
      {"preambleMinimumSinrDb", byDefault("ns3::ThresholdPreambleDetectionModel", "Threshold")},
      {"slotUs", slot}, {"sifsUs", sifs}, {"difsUs", difs}, {"eifsUs", sifs + phy->GetAckTxTime().GetMicroSeconds() + difs},
      {"txopUs", txop->GetTxopLimit().GetMicroSeconds()}, {"cwMin", txop->GetMinCw()}, {"cwMax", txop->GetMaxCw()},
      {"attempts", byDefault("ns3::WifiRemoteStationManager", "MaxSsrc")},
      {"rtsThresholdBytes", byDefault("ns3::WifiRemoteStationManager", "RtsCtsThreshold")}};
  printf("\"parameters\": {\"errorRateModel\": \"ns3::TableBasedErrorRateModel\"");  // YansWifiPhyHelper's choice
  for (auto [name, value] : parameters) printf(", \"%s\": %g", name, value);
  printf("}");
}

int main(int argc, char **argv) {
  if (argc < 2) return fprintf(stderr, "usage: %s FILE [SEED [SECONDS]]\n", argv[0]), 2;
  if (argv[1] == std::string("--errors")) return PrintErrors(), 0;
  ReadLayout(argv[1]);
  if (argc > 2) setting["seed"] = atof(argv[2]);
  if (argc > 3) setting["seconds"] = atof(argv[3]);
  double seconds = setting["seconds"];
  if (!(seconds > 0 && setting["bin"] > 0)) return fprintf(stderr, "seconds and bin must be above 0\n"), 2;
  RngSeedManager::SetRun(setting["seed"]);
  Build();
  Simulator::Stop(Seconds(setting["warmup"] + seconds));
  clock_t began = clock();
  Simulator::Run();
  double cpu = double(clock() - began) / CLOCKS_PER_SEC, total = 0;

  printf("{\"flows\": [");
  for (const Flow &flow : flows) {
    printf("%s\n  {\"from\": \"%s\", \"to\": \"%s\", \"sent\": %.2f, \"delivered\": %.2f}", &flow == &flows[0] ? "" : ",",
           stations[flow.from].id.c_str(), flow.to == ALL ? "*" : stations[flow.to].id.c_str(), flow.sent / seconds,
           flow.delivered / seconds);
    total += flow.delivered / seconds;
  }
  printf("],\n\"bins\": [");
  const char *comma = "";
  for (auto [number, bin] : bins)
    if (bin.sent)
      printf("%s\n  {\"from\": %g, \"pairs\": %ld, \"ratio\": %.4f}", std::exchange(comma, ","), number * setting["bin"], bin.sent,
             double(bin.received) / bin.sent);
  printf("],\n\"delivered\": %.2f, \"seconds\": %g, \"seed\": %g, \"cpuSeconds\": %.3f,\n", total, seconds, setting["seed"], cpu);
  PrintParameters();
  printf("}\n");
  Simulator::Destroy();
}
