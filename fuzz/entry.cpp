#include "fuzz/target.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    ifcplan::fuzz({reinterpret_cast<const char*>(data), size});
  } catch (const ifcplan::InputError&) {
    return 0;
  } catch (const ifcplan::TimeError&) {
    return 0;
  } catch (const ifcplan::UsageError&) {
    return 0;
  }
  return 0;
}
