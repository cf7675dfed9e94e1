classdef Handle < handle
    %HANDLE Owns one object of the library, by the number that the gateway gave it.
    properties (Hidden, Transient, SetAccess = protected)
        id = uint64(0)
    end
    methods
        function delete(self)
            %DELETE Free the object now. It is also freed when the last reference goes.
            if self.id ~= 0, fesra_mex('free', self.id); end
            self.id = uint64(0);
        end
    end
end
