"""The exports of particular systems."""

import json

from tests.importers.exports import calls, local


def new_world(number="", closed="false", arrived="", more=""):
    incidents = f"<Incidents><Incident><Number>{number}</Number></Incident></Incidents>" if number else "<Incidents/>"
    return f"""<CallExport><CallId>880123</CallId><CallNumber>41</CallNumber><NatureOfCall>Limb on a line</NatureOfCall>
        <CreateDateTime>2026-06-01T13:00:00-05:00</CreateDateTime><ClosedFlag>{closed}</ClosedFlag>
        <AgencyContexts><AgencyContext><CallType>Wires Down</CallType></AgencyContext></AgencyContexts>
        <Location><FullAddress>4 MILL RD</FullAddress></Location>{incidents}
        <Narratives><Narrative><CreateDateTime>2026-06-01T13:01:00-05:00</CreateDateTime><Text>Rear yard</Text>
        </Narrative>{more}</Narratives>
        <AssignedUnits><Unit><UnitNumber>E4</UnitNumber><DispatchDateTime>2026-06-01T13:02:00-05:00</DispatchDateTime>
        <ArriveDateTime>{arrived}</ArriveDateTime></Unit></AssignedUnits></CallExport>"""


def test_a_new_world_call_is_one_call_before_and_after_it_gets_its_incident_number(imported, desk, call, hhmm):
    imported(new_world())
    assert (call(1).cad_id, call(1).nature, call(1).status) == ("41", "Wires Down", "active")
    later = "<Narrative><CreateDateTime>2026-06-01T13:09:00-05:00</CreateDateTime><Text>Taped off</Text></Narrative>"
    imported(new_world("2026-00000310", arrived="2026-06-01T13:08:00-05:00", more=later))
    assert (len(desk.op.calls), call(1).cad_id, hhmm(call(1).assignments[0].onscene)) == (1, "2026-00000310", "13:08")
    assert sorted(note.text for note in call(1).notes) == ["Limb on a line", "Rear yard", "Taped off"]


def test_new_worlds_closed_flag_ends_the_call():
    assert [calls(new_world(closed=flag))[0].is_over for flag in ("false", "true")] == [False, True]


def test_pulsepoints_codes_are_put_into_words_and_mean_nothing_in_other_files():
    def read(type_key, status_key):
        record = {"ID": "2300001", "CallReceivedDateTime": "2026-06-01T18:00:00Z", type_key: "WD"}
        (call,) = calls(json.dumps([record | {"Unit": [{"UnitID": "E4", status_key: "AR"}]}]))
        return call.nature, call.responses[0].status

    assert read("PulsePointIncidentCallType", "PulsePointDispatchStatus") == ("Wires down", "cleared")
    assert read("CallType", "Status") == ("WD", "")


def test_nfirs_codes_and_times_are_read():
    first, second = calls("FDID,INC_NO,INC_TYPE,ALARM\n01234,41,111,060120261305\n01234,42,444,60120261310\n")
    assert (first.nature, second.nature) == ("Structure fire (111)", "Power line down (444)")
    assert (local(first.received), local(second.received)) == ("2026-06-01 13:05:00", "2026-06-01 13:10:00")
    assert calls("Time,Type,Address\n2026-06-01 13:05,111,4 Mill Rd\n")[0].nature == "111"


def test_one_agencys_closing_does_not_end_a_new_world_call():
    closing = "<ClosedDateTime>2026-06-01T13:30:00-05:00</ClosedDateTime><Status>Closed</Status></AgencyContext>"
    assert not calls(new_world().replace("</AgencyContext>", closing))[0].is_over
