#include "io/sheet/fields.hpp"

#include <array>
#include <string>

#include "io/sheet/words.hpp"

namespace ifcplan::sheet {
namespace {

/// Folded headings, the most telling first.
constexpr std::array<std::pair<Field, std::string_view>, field_count> synonyms{{
    {Field::key, "key taskkey globalid guid uid uniqueid"},
    {Field::id, "id taskid activityid taskcode activitycode code taskno tasknumber no nr number ref item"},
    {Field::name, "name taskname activityname task activity title description taskdescription activitydescription"},
    {Field::level, "outlinelevel level indent wbslevel"},
    {Field::wbs, "wbs wbscode outlinenumber wbspath wbsname phase"},
    {Field::parent, "parent parentid parenttask"},
    {Field::kind, "kind activitytype"},
    {Field::milestone, "milestone ismilestone"},
    {Field::elapsed, "elapsed"},
    {Field::duration, "duration durationdays originalduration plannedduration dur days workingdays workdays od"},
    {Field::hours, "durationhours hours durationh"},
    {Field::predecessors, "predecessors predecessor preds pred dependson dependencies dependency predecessorids after"},
    {Field::successors, "successors successor"},
    {Field::resources, "resources resourcenames resource resourcename crew assignedto"},
    {Field::capacities, "capacities"},
    {Field::cost, "cost totalcost budget budgetedtotalcost plannedcost fixedcost costs amount price"},
    {Field::priority, "priority"},
    {Field::calendar, "calendar taskcalendar calendarname"},
    {Field::working_time, "workingtime"},
    {Field::constraints, "constraints constraint constrainttype primaryconstraint"},
    {Field::levelling_delay, "levellingdelayhours levellingdelayh levellingdelay"},
    {Field::imported_delay, "importeddelayhours importeddelayh importeddelay levelingdelay"},
    {Field::resource_links, "resourcelinks"},
    {Field::marks, "marks"},
    {Field::settings, "settings"},
    {Field::percent_complete,
     "percentcomplete activitypercentcomplete pctcomplete completepercent percentdone progress completion complete "
     "percent done"},
    {Field::remaining, "remainingduration remainingdays remaining daysleft rd"},
    {Field::remaining_hours, "remaininghours remainingh"},
    {Field::actual_cost, "actualcost actualtotalcost costtodate spent acwp"},
    {Field::start, "start startdate plannedstart scheduledstart begin from"},
    {Field::finish, "finish finishdate plannedfinish scheduledfinish end enddate to"},
    {Field::early_start, "earlystart"},
    {Field::levelled_start, "levelledstart"},
    {Field::constraint_date, "constraintdate primaryconstraintdate"},
    {Field::deadline, "deadline"},
    {Field::actual_start, "actualstart actualstartdate actstart started"},
    {Field::actual_finish, "actualfinish actualfinishdate actualend actualenddate actfinish finished"},
    {Field::resume, "resume"},
    {Field::data_date, "datadate statusdate asof"},
}};

std::optional<Heading> heading_named(const std::string& word) {
  for (const auto& [field, words] : synonyms) {
    if (!is_one_of(word, words)) continue;
    const bool in_hours = field == Field::hours || field == Field::remaining_hours ||
                          word.starts_with("levellingdelayh") || word.starts_with("importeddelayh");
    return Heading{field, (" " + std::string(words) + " ").find(" " + word + " "), in_hours ? "h" : ""};
  }
  return {};
}

}  // namespace

std::optional<Heading> heading_of(std::string_view text) {
  if (text == "#") return heading_named("number");
  if (const auto whole = heading_named(folded(text))) return whole;
  const std::size_t bracket = text.find_first_of("([");
  if (bracket == std::string_view::npos) {
    return folded(text) == "weeks" || folded(text) == "durationweeks" ? std::optional(Heading{Field::duration, 0, "w"})
                                                                      : std::nullopt;
  }
  auto heading = heading_named(folded(text.substr(0, bracket)));
  if (!heading) return {};
  const std::string unit = folded(text.substr(bracket));
  if (is_one_of(unit, "h hr hrs hour hours")) heading->unit = "h";
  if (is_one_of(unit, "w wk wks week weeks")) heading->unit = "w";
  if (is_one_of(unit, "min mins minutes")) heading->unit = "m";
  if (is_one_of(unit, "mo months")) heading->unit = "mo";
  if (is_one_of(unit, "ed calendardays elapseddays")) heading->unit = "ed";
  return heading;
}

}  // namespace ifcplan::sheet
