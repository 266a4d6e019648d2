"""A map from names to ages."""

from plait import *

ages = Array("ages", StringSort(), IntSort())
key, ada = String("key"), StringVal("ada")
s = Solver()
s.add(ages == Store(K(StringSort(), 0), ada, 36), Select(ages, key) > 0)
assert s.check() == sat
print(s.model()[key], s.model().eval(ages[ada]), ages.sort(), ages.domain(), ages.range())
assert s.check(Update(ages, key, 0) != K(StringSort(), 0)) == unsat
assert is_array(ages) and is_select(ages[key]) and is_store(Store(ages, key, 1))
assert is_K(K(IntSort(), 0)) and is_const_array(K(IntSort(), 0)) and isinstance(ages, ArrayRef)
assert is_array_sort(ages) and isinstance(ArraySort(IntSort(), IntSort()), ArraySortRef)
