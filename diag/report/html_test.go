package report

import (
	"encoding/xml"
	"regexp"
	"slices"
	"strings"
	"testing"

	"hvdiag/diag"
	"hvdiag/internal/testkit/reference"
	"hvdiag/replay"
)

func TestThePageStandsAlone(t *testing.T) {
	var page strings.Builder
	reports := everyKind(t)
	if err := HTML(&page, reports...); err != nil {
		t.Fatal(err)
	}
	if found := regexp.MustCompile(`<script|<link|<img|<iframe|src=|url\(|@import|https?:|\son[a-z]+=|href="[^#]`).FindString(page.String()); found != "" {
		t.Errorf("the page has %q", found)
	}
	if parts := strings.Count(page.String(), `<article id=`); parts != len(reports) {
		t.Errorf("%d parts for %d reports", parts, len(reports))
	}
	for _, picture := range regexp.MustCompile(`(?s)<svg.*?</svg>`).FindAllString(page.String(), -1) {
		if err := xml.Unmarshal([]byte(picture), new(struct{})); err != nil {
			t.Fatalf("%v in %s", err, picture)
		}
	}
}

func TestThePageHasEachPart(t *testing.T) {
	inOrder(t, write(t, "html", simulate(t, "hvil.lid_open")), "size: A4", `class="verdict fault"`, "hvil.lid_open", "9.00 V", "What to do next",
		"Follows from", `<svg class="loop"`, "open here", `aria-label="Attempt at`, `aria-label="Resistance to chassis"`, `aria-label="Voltage of each brick"`, meterCaveat)
}

func TestAnEstimateStandsInForTheCarsIsolation(t *testing.T) {
	log, err := replay.Open(reference.Path(t, "captures/tesla/hv-bus-parked.csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()
	inOrder(t, write(t, "html", diagnose(t, "parked", log, 0)), "from the pole voltages", `aria-label="Resistance to chassis"`, "estimate: 5.")
}

func TestTheBreakIsDrawnWhereItIs(t *testing.T) {
	for scenario, want := range map[string]string{
		"healthy": "", "hvil.internal_open": "Bay connectors", "hvil.vehicle_open": "Compressor loop", "hvil.lid_open": "Bay lid",
		"hvil.vehicle_or_lid_open": "Compressor loop, Bay lid", "hvil.current_source": "Controller", "hvil.no_supply": "Controller",
		"hvil.open": "open: place not known", "hvil.node_count": "too few nodes", "hvil.high_resistance": "high resistance",
		"hvil.inverter_open": "drive", "hvil.inverter_missing": "drive", "hvil.charge_port_open": "Charge port",
		"flapping": "Compressor loop", // though it may be closed at the end
	} {
		d := drawLoop(simulate(t, scenario).Snapshot)
		var marked []string
		for _, s := range d.Stations {
			if s.State == diag.Fail || s.State == diag.Warn {
				marked = append(marked, s.Title)
			}
		}
		if got := strings.Join(marked, ", ") + d.Unplaced; !strings.HasSuffix(got, want) || (want != "drive" && got != want) {
			t.Errorf("%s marks %q, want %q", scenario, got, want)
		}
	}
}

func TestNothingIsDrawnClosedBeyondTheBreak(t *testing.T) {
	stations := drawLoop(simulate(t, "hvil.internal_open").Snapshot).Stations
	if slices.ContainsFunc(stations[atVehicle:atLid+1], func(s station) bool { return s.State != diag.Unknown }) {
		t.Errorf("the stations are %+v", stations)
	}
}
